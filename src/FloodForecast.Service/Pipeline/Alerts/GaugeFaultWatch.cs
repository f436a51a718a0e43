using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Alerts.Faults;
using FloodForecast.Forecasting.Alerts.Rules;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Monitoring;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Reaches;

namespace FloodForecast.Service.Pipeline.Alerts;

/// <summary>Keeps the health report up to date with the gauges that are silent or doubted.</summary>
internal sealed class GaugeFaultWatch(SiteSettings settings, Health health, Instant started)
{
    private readonly Dictionary<string, IReadOnlyList<GaugeDoubt>> _doubtsByReach = [];
    private readonly Dictionary<string, GaugeDoubt?> _doubtsOfPairs = [];
    private readonly Dictionary<string, GaugeFaultRule> _rules = settings.Gauges.ToDictionary(
        gauge => gauge.Id,
        gauge => new GaugeFaultRule(gauge, [.. settings.ReachesAt(gauge.Id)], started)
    );

    /// <summary>Reads the doubts in the latest forecasts for a gauge.</summary>
    public void ReadDoubts(Database database, string gauge)
    {
        foreach (Reach reach in settings.ReachesAt(gauge).Where(reach => reach.Downstream.Id == gauge))
        {
            _doubtsByReach[reach.Id] = database.LatestDoubts(reach.Id);
        }
    }

    /// <summary>Has a gauge and its backup check each other, where no reach does that.</summary>
    public void CompareWithBackup(Gauge gauge, Func<string, Reading[]> recent)
    {
        if (gauge.Backup is { } backup && settings.PairWithNoReach(gauge) is not null)
        {
            var pair = new PairedReadings(gauge, gauge.Limits, recent(gauge.Id), recent(backup.Id));
            _doubtsOfPairs[gauge.Id] = pair.DoubtOf(gauge.Id);
            _doubtsOfPairs[backup.Id] = pair.DoubtOf(backup.Id);
        }
    }

    /// <param name="open">The open alerts, by subject.</param>
    public void Report(WatchedGauge watched, IReadOnlyDictionary<string, Alert> open, Instant now)
    {
        string gauge = watched.Gauge.Id;
        GaugeFaultRule rule = _rules[gauge];
        bool isInFlood = open.Count > 0 && rule.Dependants.Any(open.ContainsKey);

        Fault? silence = rule.SilenceAt(watched.Activity, isInFlood, now);
        if (silence is null)
        {
            health.Clear(rule.SilenceName, "it is reporting again.");
        }
        else if (watched.HasPaused || silence.IsInHighWater)
        {
            // Gauges fall silent with their source, whose own fault says so once. High water is still worse news.
            bool isTold = open.ContainsKey(AlertSubject.OfFault(silence.Name));
            Report(silence, isForPeople: isTold || silence.IsInHighWater || !IsSourceAtFault(watched.Gauge));
        }

        GaugeDoubt? doubt = ReachesDoubtOf(gauge)
            ?? _doubtsOfPairs.GetValueOrDefault(gauge)
            ?? CollapseRule.DoubtOf(open.GetValueOrDefault(gauge));
        if (doubt is null)
        {
            health.Clear(rule.DoubtName, "it is no longer doubted.");
        }
        else
        {
            Report(rule.OfDoubt(doubt, watched.Activity, isInFlood));
        }
    }

    private GaugeDoubt? ReachesDoubtOf(string gauge) =>
        settings
            .ReachesAt(gauge)
            .SelectMany(reach => _doubtsByReach.GetValueOrDefault(reach.Id, []))
            .FirstOrDefault(doubt => doubt.Gauge == gauge);

    private bool IsSourceAtFault(Gauge gauge) =>
        gauge.Feed is { } feed
        && (health.IsTelling(feed.ServiceFault, gauge.Id) || health.IsTelling(PolledFeed.StationFault(gauge.Id)));

    private void Report(Fault fault, bool isForPeople = true) =>
        health.Report(
            new Problem(fault.Name, fault.Text)
            {
                Gauge = fault.Gauge,
                IsInHighWater = fault.IsInHighWater,
                IsForPeople = isForPeople,
            }
        );
}
