using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Settings;

namespace FloodForecast.Formats.Notices;

/// <summary>An invented warning at a configured level, which shows an agency how its words will read.</summary>
internal static class SampleNotice
{
    private const double Probability = 0.8;

    /// <summary>How far the river is below the level, and how far its peak will be above, m.</summary>
    private const double Margin = 0.4;

    private static readonly Duration UntilCrossing = Duration.FromHours(3);
    private static readonly Duration UntilPeak = Duration.FromHours(7);

    /// <summary>At the first level with an impact, or else the first of all. Null if there are no levels.</summary>
    public static NoticeText? Of(SiteSettings settings, Instant now)
    {
        var levels = settings.Gauges.SelectMany(gauge => gauge.Levels.At(now), (gauge, level) => (gauge, level));
        (Gauge? gauge, Level? level) = levels.OrderBy(one => one.level.Impact is null).FirstOrDefault();
        if (gauge is null)
        {
            return null;
        }

        double top = level.Stage + Margin;
        var peak = new Peak(now + UntilPeak, top, level.Stage, top + Margin, IsCrest: true, IsStillRising: false);
        var present = new PresentStage(now, level.Stage - Margin, RiseEachHour: null);
        var alert = new Alert("sample", gauge.Id, level.Name, now)
        {
            ExpectedFlood = new ExpectedFlood(level.Stage, now + UntilCrossing, Probability, present, peak)
            {
                HasDischargeAlone = gauge.Units.IsDischarge,
            },
        };
        return new NoticeText(new Notice(AlertEvent.Raised, now, alert), settings);
    }
}
