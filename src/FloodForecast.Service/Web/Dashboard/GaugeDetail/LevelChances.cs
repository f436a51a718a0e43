using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Formats.Notices;
using FloodForecast.Formats.Pages;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Web.Dashboard.Gauges;

namespace FloodForecast.Service.Web.Dashboard.GaugeDetail;

/// <summary>One of a gauge's levels, and how near the river is to it.</summary>
/// <param name="Style">Its colour, and whether it is reached or expected if it is either.</param>
/// <param name="Title">Its name, with the sign and the word for that.</param>
/// <param name="Chance">Empty if it is reached, or if no reach forecasts the gauge.</param>
internal sealed record LevelChance(Level Level, string Style, string Title, string Height, string Chance);

/// <summary>Gives the chance that the river reaches each of a gauge's levels, the highest first.</summary>
internal static class LevelChances
{
    /// <summary>A smaller chance from a weakened forecast would read as safety, and is not given.</summary>
    private const double LeastWeakChance = 0.1;

    private const string NotRuledOut = "not ruled out";

    public static List<LevelChance> Of(GaugeStatus status, SiteSettings settings) =>
        [.. status.Levels.Reverse().Select(level => Of(status, level, settings))];

    private static LevelChance Of(GaugeStatus status, Level level, SiteSettings settings)
    {
        bool isAlerted = status.Look?.Name == level.Name;
        bool isReached = status.HasReached(level) || (isAlerted && status.Look!.IsReached);
        var look = LevelLook.Of(settings, level.Name, isReached) with
        {
            IsProbablyReached = status.Look?.IsProbablyReached == true,
            IsOnlyInForce = status.Look?.IsOnlyInForce == true,
        };
        string height = status.Gauge.Units.Height(level.Stage);
        string chance = isReached ? "" : ChanceInWords(status, level);
        Level? alerted = status.AlertedLevel;
        bool isMarked = isReached || level.Stage <= alerted?.Stage;
        return isMarked
            ? new LevelChance(level, look.Style, look.Badge, height, chance)
            : new LevelChance(level, LevelLook.StyleOf(look.Colour), level.Name, height, chance);
    }

    /// <summary>
    /// A weakened forecast cannot see all the water that may be coming, so its chance is only a floor.
    /// </summary>
    private static string ChanceInWords(GaugeStatus status, Level level)
    {
        if (status.Forecast is null)
        {
            return status.Reach is null ? "" : NotRuledOut;
        }

        double chance = status.Forecast.ChanceOfCrossing(level.Stage);
        string within = $"within {status.Reach?.Horizon.Brief()}";
        if (status.CanReassure)
        {
            return $"chance {within}: {ChanceText.Of(chance)}";
        }

        return chance < LeastWeakChance ? NotRuledOut : $"chance {within}: {ChanceText.Of(chance)} or more";
    }
}
