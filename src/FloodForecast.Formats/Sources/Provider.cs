namespace FloodForecast.Formats.Sources;

/// <summary>
/// What is known of one public web service: its addresses, its limits and its terms. A provider holds no state and
/// does no HTTP of its own.
/// </summary>
internal abstract class Provider
{
    /// <summary>Its name under <c>sources</c>, and before the colon in <c>usgs:02335450</c>.</summary>
    public abstract string Key { get; }

    /// <summary>What people call it.</summary>
    public abstract string Name { get; }

    /// <summary>The line to show wherever its data is shown.</summary>
    public abstract string Credit { get; }

    /// <summary>What a user must know before using it, in whole sentences. Null if its credit is all it asks.</summary>
    public virtual string? Terms => null;

    /// <summary>The usual root of its requests. Null if the user must give one.</summary>
    public abstract string? Url { get; }

    /// <summary>
    /// The usual roots of its other hosts, by the names of their settings, such as <c>history_url</c>.
    /// </summary>
    public virtual IReadOnlyDictionary<string, string> OtherUrls => new Dictionary<string, string>();

    /// <summary>The names of its own settings, whose text is in <see cref="SourceSettings.Options"/>.</summary>
    public virtual IReadOnlyList<string> OptionKeys => [];

    /// <summary>The usual time between polls.</summary>
    public virtual Duration Interval => Duration.FromMinutes(15);

    /// <summary>The header that carries the user's key, if one does.</summary>
    public virtual string? KeyHeader => null;

    /// <summary>The query parameter that carries the user's key, if one does.</summary>
    public virtual string? KeyParameter => null;

    /// <summary>
    /// Which of <see cref="OtherUrls"/> swaps the key for a bearer token (OAuth's client credentials), if one does.
    /// </summary>
    public virtual string? TokenUrlKey => null;

    /// <summary>Whether it refuses a caller who gives no <see cref="SourceSettings.Contact"/>.</summary>
    public virtual bool NeedsContact => false;

    public bool TakesKey => KeyHeader is not null || KeyParameter is not null || TokenUrlKey is not null;

    /// <summary>Where its requests go with some settings. Null if the user must say, and has not.</summary>
    public virtual Uri? RootFor(SourceSettings settings) => settings.UrlOf(this);

    /// <summary>How often it may be asked. A service that publishes no limit is still asked politely.</summary>
    public virtual RateLimit Limit(bool hasKey) => new(60, Duration.FromMinutes(1));

    /// <summary>Gives back the text of one of <see cref="OptionKeys"/>.</summary>
    /// <exception cref="FormatException">It is no value of that setting.</exception>
    public virtual string CheckedOption(string key, string text) => text;

    /// <summary>Finds the service's own words in a reply that is an error. Null if it has none.</summary>
    public virtual string? ErrorIn(SourceReply reply) => reply.JsonText("description", "message", "reason", "error");
}
