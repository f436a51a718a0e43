using FloodForecast.Forecasting.Alerts;

namespace FloodForecast.Formats.Settings;

/// <summary>One entry under <c>notify</c>: a way of telling people, and what they want to be told.</summary>
/// <param name="Name">What messages call it, and its queue's name in the outbox.</param>
/// <param name="Kind">The key that its address was given under, such as <c>slack</c>.</param>
/// <param name="Url">Only its host is ever shown, since the rest is often the credential.</param>
internal sealed record ChannelSettings(string Name, string Kind, Secret Url)
{
    /// <summary>The token, password or signing secret, if its kind takes one and one was given.</summary>
    public Secret? Credential { get; init; }

    public TlsSettings Tls { get; init; } = TlsSettings.Default;

    /// <summary>What was given under the keys that only its kind has, such as mail's <c>to</c>.</summary>
    public IReadOnlyDictionary<string, string[]> Extras { get; init; } = new Dictionary<string, string[]>();

    /// <summary>The ids of the gauges whose alerts it wants. Null for all.</summary>
    public IReadOnlyList<string>? Gauges { get; init; }

    /// <summary>The names of the flood levels that it wants. Null for all.</summary>
    public IReadOnlyList<string>? Levels { get; init; }

    public bool WantsFaults { get; init; } = true;

    /// <summary>How long an alert must go unanswered before it is told.</summary>
    public EscalationWaits After { get; init; } = EscalationWaits.None;

    /// <summary>The time between its scheduled tests. Null for none.</summary>
    public Duration? TestEvery { get; init; }

    /// <summary>The server's name and any unusual port, which are safe to show.</summary>
    public string Host => Uri.TryCreate(Url.Reveal(), UriKind.Absolute, out Uri? address) ? address.Authority : "";

    /// <summary>The list under one of its kind's extra keys. Empty if the key was left out.</summary>
    public string[] ValuesOf(string key) => Extras.GetValueOrDefault(key, []);

    /// <summary>The value under one of its kind's extra keys. Null if the key was left out.</summary>
    public string? ValueOf(string key) => ValuesOf(key).FirstOrDefault();

    /// <summary>Whether an alert's notices are to be sent here.</summary>
    public bool Wants(Alert alert)
    {
        if (alert.Gauge is not null && !WantsGauge(alert.Gauge))
        {
            return false;
        }

        return alert.Fault is null ? WantsAnyLevelOf(alert) : WantsFaults;
    }

    private bool WantsGauge(string gauge) => Gauges is null || Gauges.Contains(gauge);

    private bool WantsAnyLevelOf(Alert alert) => Levels is null || Levels.Intersect(alert.Levels).Any();
}
