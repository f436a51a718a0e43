using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Telemetry.Decoders;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Telemetry;

/// <summary>Settles between the unit that a message names, and its gauge's <c>unit</c> and <c>scale</c>.</summary>
internal static class SampleUnits
{
    /// <summary>SenML's own units for rain are the metre and the metre a second.</summary>
    private const double MillimetresEachHourInMetreEachSecond = 3.6e6;

    /// <summary>A scale that corrects a sensor is within this factor of 1. No two units are so close.</summary>
    private const double GreatestCorrection = 1.25;

    /// <summary>What a written number is multiplied by, to give m or m³/s, or for rain mm or mm/h.</summary>
    /// <param name="unit">The one that the message names, if any.</param>
    /// <exception cref="FormatException">That unit does not fit the gauge.</exception>
    public static double Factor(Gauge gauge, string? unit)
    {
        double scale = gauge.Sensor.Scale;
        double configured = scale * OwnSize(gauge);
        if (unit is null || (gauge.IsRain && unit == "count") || (WrittenValue.IsSignal(unit) && scale != 1))
        {
            return configured;
        }

        double size = SizeOf(gauge, unit) ?? throw Misfit(gauge, unit);

        // With "2750 mm" and a scale of 0.001, the scale is that very conversion, and must not be made twice.
        return IsNearly(configured, size) && !IsCorrection(scale) ? configured : scale * size;
    }

    /// <summary>
    /// Sets aside a unit in a member of its own, if the gauge has a <c>scale</c> that is more than a correction. That
    /// was worked out for the bare number, which may be in tenths of the unit, or a raw count.
    /// </summary>
    public static Sample Settled(Gauge gauge, Sample sample)
    {
        bool isOverruled = sample is { IsUnitApart: true, Unit: not null } && !IsCorrection(gauge.Sensor.Scale);
        return isOverruled ? sample with { Unit = null, UnitBeside = sample.Unit } : sample;
    }

    /// <summary>Whether a unit takes the place of another that the gauge was given.</summary>
    public static bool Overrules(Gauge gauge, string unit) => OwnSize(gauge) != 1 && Contradicts(gauge, unit);

    /// <summary>Whether a unit is of the gauge's quantity, and is not what the gauge is set to read.</summary>
    public static bool Contradicts(Gauge gauge, string unit) =>
        SizeOf(gauge, unit) is { } size
        && size != OwnSize(gauge)
        && !IsNearly(gauge.Sensor.Scale * OwnSize(gauge), size);

    /// <summary>Whether a scale only corrects a sensor, or turns it over, and so leaves its unit as it is.</summary>
    public static bool IsCorrection(double scale) => IsNearly(scale, 1);

    private static bool IsNearly(double factor, double size) =>
        Math.Abs(factor / size) is > 1 / GreatestCorrection and < GreatestCorrection;

    private static double OwnSize(Gauge gauge) =>
        gauge.IsRain ? gauge.Sensor.MillimetresPerUnit : gauge.Sensor.DischargePerUnit ?? gauge.MetresPerUnit;

    /// <summary>Null if it is no unit of what the gauge reports.</summary>
    private static double? SizeOf(Gauge gauge, string unit)
    {
        if (!gauge.IsRain)
        {
            return SizeIn(gauge.Sensor.DischargePerUnit is null ? Units.Length : Units.Discharge, unit);
        }

        if (gauge.Sensor.RainForm == RainForm.Intensity)
        {
            return unit == "m/s" ? MillimetresEachHourInMetreEachSecond : SizeIn(Units.RainRate, unit);
        }

        return unit == "m" ? Units.MillimetresPerMetre : SizeIn(Units.Rain, unit);
    }

    private static double? SizeIn(IReadOnlyDictionary<string, double> sizes, string unit) =>
        sizes.TryGetValue(unit, out double size) ? size : null;

    private static FormatException Misfit(Gauge gauge, string unit)
    {
        string quantity = gauge.Sensor.DischargePerUnit is null ? "length" : "discharge";
        string misfit = gauge.IsRain
            ? $"does not fit a rain gauge that reports {gauge.Sensor.RainForm.Name()}"
            : $"is not one of {quantity}";
        string advice = WrittenValue.IsSignal(unit) ? ". Give the gauge a 'scale' that converts it" : "";
        return new FormatException($"its unit {unit.Quoted()} {misfit}{advice}");
    }
}
