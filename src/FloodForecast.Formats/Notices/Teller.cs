using FloodForecast.Formats.Wording;

namespace FloodForecast.Formats.Notices;

/// <summary>What the words of one notice depend on: the language, the zone and the moment.</summary>
/// <param name="Now">When the notice is sent.</param>
internal sealed record Teller(PhraseBook Phrases, DateTimeZone Zone, Instant Now)
{
    /// <inheritdoc cref="PhraseBook.Say"/>
    public string Say(string key, params (string Name, string Value)[] values) => Phrases.Say(key, values);

    public string Time(Instant time) => Phrases.Time(time, Zone, Now);
}
