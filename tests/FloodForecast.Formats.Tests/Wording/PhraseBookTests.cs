using FloodForecast.Formats.Wording;

namespace FloodForecast.Formats.Tests.Wording;

public class PhraseBookTests
{
    public static TheoryData<string> Codes => [.. ShippedLanguages.Codes];

    [Theory]
    [MemberData(nameof(Codes))]
    public void A_shipped_language_has_every_phrase_and_each_is_sound(string code)
    {
        IReadOnlyDictionary<string, Template> phrases = ShippedLanguages.Templates(code);

        Assert.Equal(PhraseBook.EnglishTemplates.Keys.Order(), phrases.Keys.Order());
        Assert.All(phrases, phrase => Assert.Null(PhraseRules.Objection(phrase.Key, phrase.Value)));
    }

    [Fact]
    public void Braces_in_a_value_are_not_expanded()
    {
        string said = PhraseBook.English.Say("message.closed_by", ("name", "{reason} $1"), ("reason", "{name}"));

        Assert.Equal("Closed by {reason} $1: {name}.", said);
    }

    [Theory]
    [InlineData("en", 5, "Mon 08:00 CEST")]
    [InlineData("en", -7 * 24, "Mon 29 Jun 03:00 CEST")]
    [InlineData("en", -365 * 24, "Sun 6 Jul 2025 03:00 CEST")]
    [InlineData("de", 5, "Mo 08:00 CEST")]
    [InlineData("de", -120 * 24, "So 8. Mär 02:00 CET")]
    public void A_time_gains_its_date_and_its_year_with_distance(string code, int hoursAway, string expected)
    {
        var phrases = new PhraseBook(ShippedLanguages.Templates(code));
        Instant now = Instant.FromUtc(2026, 7, 6, 1, 0);
        DateTimeZone berlin = DateTimeZoneProviders.Tzdb["Europe/Berlin"];

        Assert.Equal(expected, phrases.Time(now + Duration.FromHours(hoursAway), berlin, now));
    }
}
