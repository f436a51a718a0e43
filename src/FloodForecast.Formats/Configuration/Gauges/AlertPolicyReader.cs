using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Configuration.Yaml;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Configuration.Gauges;

/// <summary>Reads an <c>alerts</c> section, which says when alerts are raised, updated and cleared.</summary>
internal static class AlertPolicyReader
{
    private const double LeastProbability = 0.02;
    private const double MostProbability = 0.98;
    private const double SlowestRiseMetresEachHour = 0.01;
    private const double FastestRiseMetresEachHour = 100;
    private const double MostClearBelowMetres = 5;
    private const double LeastUpdateMetres = 0.01;
    private const double MostUpdateMetres = 10;

    private static readonly Duration LongestWait = Duration.FromDays(7);

    /// <param name="inherited">The policy that gives the value of any key that is left out.</param>
    public static AlertPolicy Policy(Setting? section, AlertPolicy inherited) =>
        section?.Map(alerts => ReadPolicy(alerts, inherited)) ?? inherited;

    /// <summary>Reads a probability such as <c>0.3</c> or <c>30%</c>.</summary>
    /// <exception cref="FormatException">It is no number, or is out of range.</exception>
    public static double Probability(string text)
    {
        double probability = text.EndsWith('%') ? Quantities.Number(text[..^1]) / 100 : Quantities.Number(text);
        return probability.Within(LeastProbability, MostProbability);
    }

    /// <summary>Reads a rate of rise such as <c>0.5m/h</c> or <c>10cm/15min</c>, as metres an hour.</summary>
    /// <exception cref="FormatException">It is no such rate, or is out of range.</exception>
    public static double Rise(string text)
    {
        if (text.Split('/') is not [string height, string time] || !Quantities.HasUnit(height))
        {
            throw new FormatException($"{text.Quoted()} is not a rate of rise such as 0.5m/h");
        }

        double metres = Quantities.Length(height);
        double hours = Quantities.PerSpan(time).TotalHours;
        return (metres / hours).Within(SlowestRiseMetresEachHour, FastestRiseMetresEachHour, " m/h");
    }

    /// <summary>Reads the keys that are the same whatever a gauge measures.</summary>
    public static AlertPolicy ReadChanceAndTimes(SettingMap alerts, AlertPolicy inherited) =>
        inherited with
        {
            Probability = alerts["probability"]?.Value(Probability) ?? inherited.Probability,
            ClearAfter = alerts["clear_after"]?.Value(Wait) ?? inherited.ClearAfter,
            RemindAfter = alerts["remind_after"]?.Value(Wait) ?? inherited.RemindAfter,
            UpdateTime = alerts["update_time"]?.Value(ReachValues.Horizon) ?? inherited.UpdateTime,
        };

    private static AlertPolicy ReadPolicy(SettingMap alerts, AlertPolicy inherited) =>
        ReadChanceAndTimes(alerts, inherited) with
        {
            RiseEachHour = alerts["rise"]?.Value(Rise) ?? inherited.RiseEachHour,
            ClearBelow = alerts["clear_below"]?.Value(ClearBelow) ?? inherited.ClearBelow,
            UpdateHeight = alerts["update_height"]?.Value(UpdateHeight) ?? inherited.UpdateHeight,
        };

    private static double ClearBelow(string text) => Quantities.Length(text).Within(0, MostClearBelowMetres, " m");

    private static double UpdateHeight(string text) =>
        Quantities.Length(text).Within(LeastUpdateMetres, MostUpdateMetres, " m");

    private static Duration Wait(string text) => Quantities.Span(text).Within(Duration.Zero, LongestWait);
}
