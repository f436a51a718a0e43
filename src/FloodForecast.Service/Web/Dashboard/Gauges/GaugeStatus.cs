using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Alerts.Faults;
using FloodForecast.Forecasting.Alerts.Rules;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Pages;
using FloodForecast.Service.Pipeline.Alerts;
using FloodForecast.Service.Storage.Alerts;
using FloodForecast.Service.Storage.Journal;
using FloodForecast.Service.Web.Dashboard.Layout;

namespace FloodForecast.Service.Web.Dashboard.Gauges;

/// <summary>What is known of one gauge now, and how worrying that is.</summary>
/// <param name="Reach">The reach that forecasts it, if any does.</param>
/// <param name="LastReading">Its last usable reading, however old. It is its backup's while that is in use.</param>
/// <param name="Alert">Its open flood alert with today's figures, if it has one.</param>
/// <param name="FailsTests">It is reporting, but its readings fail the quality tests.</param>
internal sealed record GaugeStatus(
    Gauge Gauge,
    Reach? Reach,
    Evidence Evidence,
    Reading? LastReading,
    Alert? Alert,
    bool FailsTests
)
{
    /// <summary>A gauge fails the tests once this many fresh readings have given no present stage.</summary>
    private const int ReadingsToDoubt = 3;

    /// <summary>Null unless it is a rain gauge that has reported.</summary>
    public RecentRain? Rain { get; private init; }

    /// <summary>How its alert is shown. Null if it has none.</summary>
    public LevelLook? Look { get; private init; }

    /// <summary>The highest level that the river has reached, while it has no alert for that level.</summary>
    public LevelLook? ReachedBelow { get; private init; }

    /// <summary>It has no fresh reading.</summary>
    public bool IsSilent => LastReading is null || IsLost || Evidence.Now - LastReading.Value.Time > Evidence.Patience;

    /// <summary>Its last reading is from a sensor that is not believed.</summary>
    public bool IsDoubted => LastReading is { IsManual: false } && (FailsTests || Evidence.Doubt is not null);

    /// <summary>Nothing says where the river stands now.</summary>
    public bool IsStageUnknown => IsSilent || IsDoubted;

    /// <summary>Its forecast, unless that is out of date.</summary>
    public Forecast? Forecast => Evidence.Forecast;

    /// <summary>It should have a forecast, and has none that is current and sound.</summary>
    public bool HasWeakForecast => LacksForecast || Forecast?.IsDegraded == true;

    /// <summary>Whether a low forecast may be taken to mean that the river will stay low.</summary>
    public bool CanReassure => !IsStageUnknown && !HasWeakForecast;

    /// <summary>The levels in force now, lowest first.</summary>
    public IReadOnlyList<Level> Levels => Gauge.Levels.At(Evidence.Now);

    /// <summary>The level that its alert is for. Null with no alert, or with one for a rapid rise.</summary>
    public Level? AlertedLevel => Levels.FirstOrDefault(level => level.Name == Alert?.Level);

    /// <summary>It has stopped in high water, where a reading goes stale much sooner than usual.</summary>
    private bool IsLost { get; init; }

    private bool LacksForecast => Reach is not null && Forecast is null;

    public static GaugeStatus Read(PageSource source, Gauge gauge)
    {
        Reach? reach = source.Settings.ReachTo(gauge.Id);
        Evidence evidence = source.Database.EvidenceAt(source.Settings, gauge, source.Now, source.RecentReadings);
        Reading[] latest = evidence.Backup is null
            ? source.Database.LastReadings(gauge.Id, ReadingsToDoubt)
            : [.. evidence.Readings.TakeLast(ReadingsToDoubt)];
        bool isReporting = latest.Length == ReadingsToDoubt && source.Now - latest[0].Time <= evidence.Patience;
        Alert? open = source.Database.OpenAlert(gauge.Id);
        evidence = evidence.Doubting(CollapseRule.DoubtOf(open));
        Alert? alert = open is null ? null : FloodRule.AsItStands(gauge, open, evidence);
        var status = new GaugeStatus(
            gauge,
            reach,
            evidence,
            LastReading: latest.Length > 0 ? latest[^1] : null,
            alert,
            FailsTests: isReporting && evidence.Present is null
        )
        {
            IsLost = evidence.Backup is null && latest.Length > 0 && IsLostSince(latest[^1], source, gauge),
            Look = alert is null ? null : LevelLook.Of(source.Settings, alert),
            Rain = gauge.IsRain && latest.Length > 0 ? RecentRain.Read(source, gauge, latest[^1].Time) : null,
        };
        Level? reached = status.Look?.IsReached == true ? null : status.Levels.LastOrDefault(status.HasReached);
        return reached is null
            ? status
            : status with
            {
                ReachedBelow = LevelLook.Of(source.Settings, reached.Name, isReached: true),
            };
    }

    public static GaugeStatus[] ReadWorstFirst(PageSource source, IEnumerable<Gauge> gauges) =>
        [.. gauges.Select(gauge => Read(source, gauge)).OrderByDescending(status => status.Assess())];

    /// <summary>Whether a fresh reading that is believed stands at or above a level.</summary>
    public bool HasReached(Level level) => !IsDoubted && Evidence.Present?.Stage >= level.Stage;

    public Severity Assess()
    {
        if (Alert is not null)
        {
            return new Severity(GaugeState.Alerted, Severity.RankOf(Alert.Level, Levels));
        }

        if (IsStageUnknown || LacksForecast)
        {
            return new Severity(GaugeState.Unknown, 0);
        }

        bool isDegraded = HasWeakForecast || Evidence.Backup is not null || ReachedBelow is not null;
        GaugeState state = isDegraded ? GaugeState.Degraded : GaugeState.Calm;
        return new Severity(state, HeightAboveLowestLevel());
    }

    private static bool IsLostSince(Reading last, PageSource source, Gauge gauge)
    {
        Alert? silence = source.Database.OpenAlert(AlertSubject.OfFault(GaugeFaultRule.SilenceNameOf(gauge)));
        return silence is { IsInHighWater: true } && last.Time < silence.Raised;
    }

    /// <summary>Of the forecast's peak, or else of the present stage, m. With no level, a gauge comes last.</summary>
    private double HeightAboveLowestLevel()
    {
        double? highest = Forecast?.Stages.Max() ?? Evidence.Present?.Stage;
        if (highest is null || Levels.Count == 0)
        {
            return double.MinValue;
        }

        return highest.Value - Levels[0].Stage;
    }
}
