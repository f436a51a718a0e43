using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Formats.Notices;
using FloodForecast.Formats.Pages;
using FloodForecast.Service.Web.Dashboard.Gauges;

namespace FloodForecast.Service.Web.Dashboard.GaugeDetail;

/// <summary>Tabulates the chance that the river reaches each of a gauge's levels, the highest first.</summary>
internal static class LevelChances
{
    /// <summary>A smaller chance from a weakened forecast would read as safety, and is not given.</summary>
    private const double LeastWeakChance = 0.1;

    /// <summary>Null unless the gauge has levels and a current forecast.</summary>
    public static Table? Of(GaugeStatus status)
    {
        Forecast? forecast = status.Forecast;
        if (forecast is null || status.Levels.Count == 0)
        {
            return null;
        }

        string[] headings = ["level", status.Gauge.Units.Quantity, $"chance within {status.Reach?.Horizon.Brief()}"];
        IEnumerable<string[]> rows = status.Levels.Reverse().Select(level => Row(status, forecast, level));
        return new Table("The chance of each level", headings, [.. rows]);
    }

    private static string[] Row(GaugeStatus status, Forecast forecast, Level level)
    {
        bool isReached = !status.IsDoubted && status.Evidence.Present?.Stage >= level.Stage;
        string chance = isReached ? "reached" : ChanceInWords(status, forecast.ChanceOfCrossing(level.Stage));
        return [level.Name, status.Gauge.Units.Height(level.Stage), chance];
    }

    /// <summary>
    /// A weakened forecast cannot see all the water that may be coming, so its chance is only a floor.
    /// </summary>
    private static string ChanceInWords(GaugeStatus status, double chance)
    {
        if (status.CanReassure)
        {
            return ChanceText.Of(chance);
        }

        return chance < LeastWeakChance ? "not ruled out" : $"{ChanceText.Of(chance)} or more";
    }
}
