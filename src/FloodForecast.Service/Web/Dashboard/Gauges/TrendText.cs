using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Notices;

namespace FloodForecast.Service.Web.Dashboard.Gauges;

/// <summary>Says which way a gauge's river is going, and how old its last reading is.</summary>
internal static class TrendText
{
    /// <summary>A river that rises or falls more slowly than this is called steady, m/h.</summary>
    private const double SteadyRate = 0.015;

    /// <summary>So is a discharge that changes by less than this share of itself in an hour.</summary>
    private const double SteadyShare = 0.02;

    /// <summary>As in "rising 5 cm/h, just now". Empty if the gauge has never reported.</summary>
    public static string Of(GaugeStatus status)
    {
        if (status.LastReading is not Reading last)
        {
            return "";
        }

        string age = TimeText.Age(last.Time, status.Evidence.Now);
        if (status.IsDoubted)
        {
            return $"{WhyDoubted(status)}. Last read {age}";
        }

        if (status.IsSilent)
        {
            age = $"last read {age}";
        }

        string? trend = Trend(status, last);
        return trend is null ? age : $"{trend}, {age}";
    }

    /// <param name="rise">In an hour, of what the gauge measures.</param>
    public static bool IsSteady(double rise, double stage, DisplayUnits units)
    {
        double steadyRate = units.IsDischarge ? SteadyShare * Math.Abs(units.Measured(stage)) : SteadyRate;
        return rise == 0 || Math.Abs(rise) < steadyRate;
    }

    private static string WhyDoubted(GaugeStatus status) =>
        status.Evidence.Doubt is null
            ? "not believed: it seems stuck or faulty"
            : DoubtText.Of(status.Evidence.Doubt, status.Gauge);

    private static string? Trend(GaugeStatus status, Reading last)
    {
        if (last.IsManual)
        {
            return "a staff reading";
        }

        PresentStage? confirmed = status.Evidence.Present;
        if (confirmed is null)
        {
            return null;
        }

        if (confirmed.Time < last.Time)
        {
            return "an unconfirmed jump";
        }

        DisplayUnits units = status.Gauge.Units;
        if (confirmed.MeasuredRise(status.Gauge.Alerts) is not { } rise)
        {
            return null;
        }

        if (IsSteady(rise, confirmed.Stage, units))
        {
            return "steady";
        }

        string eachHour = units.IsDischarge ? " an hour" : "/h";
        return $"{(rise > 0 ? "rising" : "falling")} {units.Little(Math.Abs(rise))}{eachHour}";
    }
}
