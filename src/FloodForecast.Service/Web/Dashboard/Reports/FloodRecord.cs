using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Service.Web.Dashboard.Gauges;
using FloodForecast.Service.Web.Dashboard.Layout;

namespace FloodForecast.Service.Web.Dashboard.Reports;

/// <summary>What the store holds of one flood alert: its notices, and its gauge's readings around them.</summary>
internal sealed class FloodRecord
{
    private static readonly Duration ShownBefore = Duration.FromHours(12);
    private static readonly Duration ShownAfter = Duration.FromHours(3);

    /// <param name="notices">Oldest first. There is at least one.</param>
    public FloodRecord(PageSource source, IReadOnlyList<Notice> notices)
    {
        Notices = notices;
        Gauge = source.Settings.GaugeById(Alert.Gauge!) ?? RemovedGauge(source);
        Reach = source.Settings.ReachTo(Gauge.Id);
        IsOpen = notices[^1].Event is not (AlertEvent.Cleared or AlertEvent.Closed or AlertEvent.Missed);

        // An alert from late readings is raised after the water that it tells of.
        Began = Instant.Min(Alert.Raised, notices[0].Alert.ExpectedFlood?.Present?.Time ?? Alert.Raised);
        Ended = IsOpen ? source.Now : notices[^1].Time;
        ShownFrom = Began - ShownBefore;
        ShownUntil = Instant.Min(source.Now, Ended + ShownAfter);

        Shown = BelievedReadings.Read(source, Gauge, ShownFrom, ShownUntil, WasDoubted);
        During = [.. Readings.Where(reading => reading.Time >= Began && reading.Time <= Ended)];
    }

    public IReadOnlyList<Notice> Notices { get; }

    /// <summary>The alert as it stood at its last notice.</summary>
    public Alert Alert => Notices[^1].Alert;

    public Gauge Gauge { get; }

    public Reach? Reach { get; }

    public bool IsOpen { get; }

    public Instant Began { get; }

    /// <summary>The present, while the alert is open.</summary>
    public Instant Ended { get; }

    public Instant ShownFrom { get; }

    public Instant ShownUntil { get; }

    public BelievedReadings Shown { get; }

    /// <summary>Those that were believed, from <see cref="ShownFrom"/> to <see cref="ShownUntil"/>.</summary>
    public Reading[] Readings => Shown.Believed;

    /// <summary>Those of <see cref="Readings"/> from <see cref="Began"/> to <see cref="Ended"/>.</summary>
    public Reading[] During { get; }

    /// <summary>The first of the highest readings during the alert. Null if there was none.</summary>
    public Reading? Highest => During.Length == 0 ? null : During.MaxBy(reading => reading.Value);

    /// <summary>Whether the gauge has shown the river falling from its highest reading.</summary>
    public bool HasCrested => Highest?.Value - During.LastOrDefault().Value > Peak.SameHeight;

    /// <summary>Whether the river went unmeasured for part of the alert, and so may have been higher.</summary>
    public bool HasGap
    {
        get
        {
            Instant[] times = [Began, .. During.Select(reading => reading.Time), Ended];
            return times.Zip(times.Skip(1)).Any(pair => pair.Second - pair.First > Shown.LongestGap);
        }
    }

    /// <summary>The gauge's levels when the alert was raised, lowest first.</summary>
    public IReadOnlyList<Level> Levels => Gauge.Levels.At(Alert.Raised);

    private Gauge RemovedGauge(PageSource source)
    {
        bool hasDischargeAlone = Alert.ExpectedFlood?.HasDischargeAlone == true;
        Gauge gauge = hasDischargeAlone ? Gauge.OfDischarge(Alert.Gauge!) : new Gauge(Alert.Gauge!);
        return gauge with { Zone = source.Settings.Zone };
    }

    /// <summary>The store forgets an alert's own doubt when the alert ends, but its notices still tell of it.</summary>
    private bool WasDoubted(Reading reading)
    {
        Notice? before = Notices.LastOrDefault(notice => notice.Time <= reading.Time);
        return !reading.IsManual && before?.Alert.Collapse is not null;
    }
}
