using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Sources;
using FloodForecast.Service.Intake.Polling.Client;
using FloodForecast.Service.Monitoring;

namespace FloodForecast.Service.Intake.Polling;

/// <summary>What every poller of one configuration works with.</summary>
internal sealed record PollingParts(
    SiteSettings Settings,
    SourceClient Client,
    PollMemory Memory,
    SourceFaults Faults,
    Meters Meters,
    TimeProvider Clock,
    ILogger Log
)
{
    /// <summary>After this many outages in a row, the rest of a round is not tried.</summary>
    public const int OutagesBeforeResting = 3;

    /// <summary>The rest of a rate limit is left for retries, further pages and filling gaps.</summary>
    private const double ShareForRoutine = 0.6;

    /// <summary>The least time between rounds of some requests that stays well within a provider's limit.</summary>
    public Duration LeastInterval(Provider provider, int requests)
    {
        RateLimit limit = Client.SettingsOf(provider).LimitOf(provider);
        return limit.Per * (requests / (limit.Requests * ShareForRoutine));
    }
}
