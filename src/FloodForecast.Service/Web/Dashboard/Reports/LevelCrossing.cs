using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Service.Web.Dashboard.Reports;

/// <summary>What became of one level in a flood.</summary>
/// <param name="Warned">The first notice that was sent of this level or a higher one. Null if none was.</param>
/// <param name="Reached">The first reading at or above the level. Null if there was none.</param>
/// <param name="Below">The reading from which the river stayed below it again. Null if there is none yet.</param>
internal sealed record LevelCrossing(Level Level, Notice? Warned, Instant? Reached, Instant? Below)
{
    /// <summary>How long before the crossing it was warned of. It is negative for a warning that came after.</summary>
    public Duration? Lead => Reached - Warned?.Time;

    public static LevelCrossing Of(Level level, FloodRecord flood)
    {
        bool IsAbove(Reading reading) => reading.Value >= level.Stage;
        bool WarnsOfIt(Alert alert) => alert.Level == level.Name || alert.ExpectedFlood?.LevelStage >= level.Stage;

        Notice? warned = flood.Notices.FirstOrDefault(notice => !notice.Alert.IsMuted && WarnsOfIt(notice.Alert));
        Reading[] above = Array.FindAll(flood.During, IsAbove);
        if (above.Length == 0)
        {
            return new LevelCrossing(level, warned, Reached: null, Below: null);
        }

        // The river may have passed the level before the alert began.
        Reading[] readings = flood.Readings;
        int first = Array.FindLastIndex(readings, one => one.Time < above[0].Time && !IsAbove(one)) + 1;
        int below = Array.FindIndex(readings, one => one.Time > above[^1].Time && !IsAbove(one));
        return new LevelCrossing(level, warned, readings[first].Time, below < 0 ? null : readings[below].Time);
    }
}
