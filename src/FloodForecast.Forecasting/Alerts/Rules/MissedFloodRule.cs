using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Alerts.Rules;

/// <summary>
/// Readings that come too late to warn by get one summary, of the highest level that they passed. There is none if an
/// alert has been as high.
/// </summary>
internal static class MissedFloodRule
{
    /// <summary>How many readings from before the new ones are needed to tell whether the first is a spike.</summary>
    public const int EarlierReadings = 3;

    /// <summary>High readings further apart than this are of different floods.</summary>
    private static readonly Duration LongestHoleInFlood = Duration.FromDays(1);

    /// <summary>
    /// The highest good reading after a time, among those at the highest level. Null if none is at any, or if
    /// they only go on with a flood that the earlier ones showed.
    /// </summary>
    /// <param name="readings">The <see cref="EarlierReadings"/> up to that time, and then all the new ones.</param>
    public static Reading? HighestAfter(Instant examined, Reading[] readings, Gauge gauge, GaugeLimits limits)
    {
        int CountPassed(Reading reading) => LevelsPassedBy(reading, gauge).Length;
        bool IsNewAndHigh(Reading reading) => reading.Time > examined && CountPassed(reading) > 0;

        if (!Array.Exists(readings, IsNewAndHigh))
        {
            return null;
        }

        Reading[] confirmed = Confirmed(readings, limits);
        Reading[] earlier = Confirmed(Array.FindAll(readings, reading => reading.Time <= examined), limits);
        Reading[] unseen = AfterSameFlood(confirmed, earlier, gauge);
        Reading[] high = Array.FindAll(unseen, reading => CountPassed(reading) > 0);
        return high.Length == 0 ? null : high.MaxBy(reading => (CountPassed(reading), reading.Value));
    }

    /// <summary>The summary of a reading, or null if people have been told of its level.</summary>
    /// <param name="highest">From <see cref="HighestAfter"/>.</param>
    /// <param name="open">The gauge's open flood alert.</param>
    /// <param name="lastNotice">The last notice of any flood alert that was open at the gauge.</param>
    public static AlertChange? Summarise(Gauge gauge, Reading highest, Alert? open, Notice? lastNotice, Instant now)
    {
        Level[] passed = LevelsPassedBy(highest, gauge);
        Level top = passed[^1];
        bool isAlertedNow = open?.ExpectedFlood?.LevelStage >= top.Stage;
        bool wasAlertedSince = lastNotice?.Time >= highest.Time && lastNotice.Alert.Levels.Contains(top.Name);
        if (isAlertedNow || wasAlertedSince)
        {
            return null;
        }

        var seen = new PresentStage(highest.Time, highest.Value, RiseEachHour: null);
        var missed = new Alert(AlertLife.NewId($"{gauge.Id}-missed", highest.Time), gauge.Id, top.Name, now)
        {
            Levels = [.. passed.Select(level => level.Name)],
            ExpectedFlood = new ExpectedFlood(top.Stage, Crossing: null, Probability: 1, seen, Peak: null)
            {
                HasDischargeAlone = gauge.HasDischargeAlone,
            },
        };
        return new AlertChange(Subject: null, missed, AlertEvent.Missed);
    }

    /// <summary>A gauge's lone first reading has nothing to confirm it.</summary>
    private static Reading[] Confirmed(Reading[] readings, GaugeLimits limits)
    {
        Reading[] passed = QualityFilter.Passed(readings, limits);
        return PresentStage.Of(passed) is null ? [] : passed;
    }

    /// <summary>The readings after the earlier ones, less those that only go on at a level already looked at.</summary>
    private static Reading[] AfterSameFlood(Reading[] confirmed, Reading[] earlier, Gauge gauge)
    {
        if (earlier.Length == 0)
        {
            return confirmed;
        }

        int levelsSeen = LevelsPassedBy(earlier[^1], gauge).Length;
        int next = confirmed.IndexAt(earlier[^1].Time) + 1;
        while (next > 0 && next < confirmed.Length)
        {
            int levels = LevelsPassedBy(confirmed[next], gauge).Length;
            bool followsOn = confirmed[next].Time - confirmed[next - 1].Time <= LongestHoleInFlood;
            if (levels == 0 || levels > levelsSeen || !followsOn)
            {
                break;
            }

            next++;
        }

        return confirmed[next..];
    }

    private static Level[] LevelsPassedBy(Reading reading, Gauge gauge) =>
        [.. gauge.Levels.At(reading.Time).Where(level => reading.Value >= level.Stage)];
}
