using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Service.Intake;

namespace FloodForecast.Service.Pipeline;

/// <summary>
/// Notices a logger whose times are read in the wrong zone. Its newest reading should be about as old as its message,
/// and is instead ahead or behind by just the difference between two zones, message after message.
/// </summary>
internal sealed class ZoneWatch
{
    private const int FewestMessages = 3;

    /// <summary>How far a logger's clock may run ahead.</summary>
    private static readonly Duration Earliest = Duration.FromMinutes(-3);

    /// <summary>How long a reading may take to come.</summary>
    private static readonly Duration Latest = Duration.FromMinutes(12);

    /// <summary>Longer than those two together, so a backlog or a stopped clock passes through unnoticed.</summary>
    private static readonly Duration ShortestRun = Duration.FromMinutes(20);

    private readonly Dictionary<string, Run> _runs = [];
    private readonly Dictionary<string, string> _problems = [];

    /// <summary>What to tell operators of a gauge's zone. Null if nothing seems wrong with it.</summary>
    public string? ProblemAt(string gauge) => _problems.GetValueOrDefault(gauge);

    /// <param name="siteZone">That in which the site shows its times, which a logger may well keep.</param>
    public void Note(Gauge gauge, DateTimeZone siteZone, Arrival arrival)
    {
        bool isLive = arrival.Source is { MayBeOld: false } && arrival.Readings.Count > 0;
        if (!isLive || arrival.SecondPasses.Count > 0)
        {
            return;
        }

        if (arrival.NewestZonelessTime is not { } time || IsPrompt(arrival.Received - time))
        {
            _runs.Remove(gauge.Id);
            _problems.Remove(gauge.Id);
            return;
        }

        // A message that fits no zone, as one that was held up, ends the run but not the problem.
        DateTimeZone? fitting = LikelyZones(gauge, siteZone, arrival.Received)
            .FirstOrDefault(zone => IsPrompt(arrival.Received - time - Lag(gauge, zone, arrival.Received)));
        Run run = Extend(gauge.Id, fitting, arrival.Received);

        // No delay can explain a time in the future, which is reported at once in any case.
        bool isAhead = fitting is not null && time > arrival.Received;
        bool hasLasted = run.Messages >= FewestMessages && arrival.Received - run.Began >= ShortestRun;
        if (!isAhead && !hasLasted)
        {
            return;
        }

        if (fitting is null)
        {
            _problems.Remove(gauge.Id);
        }
        else
        {
            _problems[gauge.Id] = Describe(gauge, fitting, arrival.Received);
        }
    }

    private static bool IsPrompt(Duration age) => age >= Earliest && age <= Latest;

    /// <summary>The last is for a logger that keeps standard time all year.</summary>
    private static IEnumerable<DateTimeZone> LikelyZones(Gauge gauge, DateTimeZone siteZone, Instant now)
    {
        DateTimeZone[] zones = [DateTimeZone.Utc, gauge.Zone, siteZone];
        return zones.Concat(
            zones
                .Append(gauge.MessageZone)
                .Select(zone => DateTimeZone.ForOffset(zone.GetZoneInterval(now).StandardOffset))
        );
    }

    /// <summary>How much too early the gauge's times are read, if its logger keeps this zone.</summary>
    private static Duration Lag(Gauge gauge, DateTimeZone kept, Instant now) =>
        Duration.FromSeconds(gauge.MessageZone.GetUtcOffset(now).Seconds - kept.GetUtcOffset(now).Seconds);

    private static string Describe(Gauge gauge, DateTimeZone kept, Instant now)
    {
        Duration lag = Lag(gauge, kept, now);
        string off = lag > Duration.Zero ? $"{lag.Brief()} old" : $"{(-lag).Brief()} in the future";
        return $"Its times keep arriving {off}. They are read in {gauge.MessageZone.Id}, and the logger seems to keep "
            + $"{kept.Id}. If it does, write 'time_zone: {kept.Id}' under the gauge's 'payload'.";
    }

    private Run Extend(string gauge, DateTimeZone? fitting, Instant received)
    {
        bool goesOn = _runs.TryGetValue(gauge, out Run? run) && run.Zone == fitting?.Id;
        return _runs[gauge] = goesOn
            ? run! with
            {
                Messages = run!.Messages + 1,
            }
            : new Run(fitting?.Id, received, Messages: 1);
    }

    /// <summary>Messages in a row that fit the same zone, or that fit none.</summary>
    private sealed record Run(string? Zone, Instant Began, int Messages);
}
