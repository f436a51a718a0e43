using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Alerts;
using FloodForecast.Formats.Configuration;
using FloodForecast.Formats.Notices;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Tests.Notices;
using FloodForecast.Formats.Wording;

namespace FloodForecast.Formats.Tests.Configuration;

public sealed class LanguageReaderTests : IDisposable
{
    private const string Site = "language: words.yaml\ngauges: { town: { levels: { danger: 6 } } }";

    private readonly Scratch _scratch = new();

    private ConfigurationFile File => new(_scratch["river.yaml"]);

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("flood.expectd: x", "words.yaml:1: unknown key 'flood.expectd'. Did you mean 'flood.expected'?")]
    [InlineData("flood.expected: '{hight} {time} {chance}'", "unknown placeholder 'hight'. Did you mean 'height'?")]
    [InlineData("flood.expected: '{height} {chance}'", "flood.expected: it must hold {time}")]
    [InlineData("flood.expected: '{time} {chance}'", "flood.expected: it must hold {height}")]
    [InlineData("flood.expected: '{height} {time} {chance'", "a brace is not one of a pair")]
    [InlineData("flood.expected: {height}", "put its words in quotes")]
    [InlineData("flood.expected:", "it has no words")]
    [InlineData("time.weekdays: lun, mar", "it must be 7 names")]
    [InlineData("decimal_mark: '0'", "it must be a point or a comma")]
    [InlineData("language: Español", "is not a tag")]
    [InlineData("language: es\nlanguage: es", "words.yaml:2: 'language' is given twice")]
    [InlineData("flood.expected: 'open", "this is not valid YAML")]
    [InlineData("", "expected lines such as")]
    [InlineData(null, "'words.yaml' is neither one of 'en', 'de' nor a file")]
    public void A_bad_file_fails_the_check_but_stops_no_warning(string? phrases, string expected)
    {
        if (phrases is not null)
        {
            _scratch.Write("words.yaml", phrases);
        }

        InputException refusal = Assert.Throws<InputException>(() => (File with { IsStrict = true }).Parse(Site));
        SiteSettings running = File.Parse(Site);

        Assert.Contains(expected, refusal.Message);
        Assert.Contains(running.Warnings, warning => warning.Contains(expected, StringComparison.Ordinal));
        Assert.StartsWith("DANGER town: 6.00 m expected Mon 06:00 UTC (83%).", Raised(running).Short);
    }

    [Fact]
    public void English_stands_in_for_what_is_left_out_and_the_check_says_so()
    {
        _scratch.Write("words.yaml", "language: es\ndecimal_mark: ','\nflood.expected: '{time}: {height} ({chance})'");

        SiteSettings site = (File with { IsStrict = true }).Parse(Site);

        Assert.StartsWith("DANGER town: Mon 06:00 UTC: 6,00 m (83%) Peak 6,5 m", Raised(site).Short);
        Assert.Contains(site.Warnings, warning => warning.Contains("words.yaml: 'time.weekdays', 'time.months'"));
    }

    [Fact]
    public void The_file_to_start_from_passes_the_check_whole()
    {
        _scratch.Write("words.yaml", ShippedLanguages.Text("de"));

        SiteSettings site = (File with { IsStrict = true }).Parse(Site);

        Assert.Empty(site.Phrases.Untranslated);
        Assert.Equal("GEFAHR town", Raised(site).Title);
    }

    [Fact]
    public void A_phrase_cannot_begin_a_header_or_a_mention()
    {
        _scratch.Write("words.yaml", """heading.raised: "{level}\r\nBcc: a@b <!channel> {place}" """);

        NoticeText text = Raised(File.Parse(Site));

        Assert.Equal("DANGER  Bcc: a@b <!channel> town", text.Title);
        Assert.Contains("&lt;!channel&gt;", (string)NoticePayloads.Slack(text)["text"]!);
    }

    private static NoticeText Raised(SiteSettings site) => new(Quay.Flood.Noticed(AlertEvent.Raised, Quay.Now), site);
}
