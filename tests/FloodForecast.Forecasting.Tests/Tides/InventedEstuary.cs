using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Calibration;
using FloodForecast.Forecasting.Readings;
using static FloodForecast.Testing.InventedRiver;

namespace FloodForecast.Forecasting.Tests.Tides;

/// <summary>
/// A town with a river above it and the sea below, made with none of the code under test. Its tide has the short nodal
/// series of the textbooks. Times are hours from <see cref="InventedRiver.Start"/>, and heights are in metres.
/// </summary>
/// <param name="Semidiurnal">The amplitude of M2.</param>
/// <param name="Diurnal">The amplitude of K1.</param>
internal sealed record InventedEstuary(double Semidiurnal, double Diurnal, double EveryHours = 1)
{
    private const double NoiseMetres = 0.02;

    /// <summary>The share of the tide that reaches the upper gauge.</summary>
    public double TideAtUpper { get; init; }

    /// <summary>How high the surges are, roughly.</summary>
    public double SurgeSize { get; init; } = 0.5;

    /// <summary>The river's rise above its base: a flood of uneven size every ten days or so.</summary>
    public static double Flood(double hours) =>
        (Math.Pow(Math.Sin(hours / 77), 12) * (2 + Math.Sin(hours / 310))) + (0.1 * (1 + Math.Sin(hours / 19)));

    public static CalibrationRequest Request(
        Reading[][] record,
        string[] gauges,
        int below,
        double? horizonHours = 12
    ) =>
        new("estuary", [.. gauges.Zip(record, (id, readings) => new GaugeRecord(new Gauge(id), readings))])
        {
            BelowCount = below,
            Horizon = horizonHours * Duration.FromHours(1),
            ErrorModel = ErrorModelKind.Adaptive,
        };

    /// <summary>Reads a stage to the centimetre, with the same noise at the same time.</summary>
    public static Reading[] Read(Func<double, double> stage, double from, double until, double everyHours, int seed)
    {
        double Noise(double hours) => NoiseMetres * (Math.Abs(Math.Sin((hours * 12.9898) + seed) * 43758.5453) % 1);
        return
        [
            .. Enumerable
                .Range(0, (int)((until - from) / everyHours) + 1)
                .Select(i => from + (i * everyHours))
                .Select(hours => new Reading(At(hours), Math.Round(stage(hours) + Noise(hours), 2))),
        ];
    }

    public double Tide(double hours)
    {
        // The sun's hour angle; the longitudes of the moon, the sun and the moon's perigee; and that of its node.
        double t = 180 + (15 * hours);
        double s = 345.31 + (0.54901653 * hours);
        double h = 280.13 + (0.04106864 * hours);
        double p = 177.10 + (0.00464183 * hours);
        (double sin, double cos) = Math.SinCos(double.DegreesToRadians(98.24 - (0.00220641 * hours)));
        static double Cos(double degrees) => Math.Cos(double.DegreesToRadians(degrees));

        double m2 = (2 * (t - s + h)) - (2.1 * sin) - 30;
        double lunar = Cos(m2) + (0.2 * Cos(m2 - s + p + 5)) + (0.04 * Cos(m2 - s + (2 * h) - p));
        double k2 = (1.024 + (0.286 * cos)) * Cos((2 * (t + h)) - (17.7 * sin) - 73);
        double solar = (0.33 * Cos((2 * t) - 75)) + (0.09 * k2) + (0.02 * Cos((2 * t) - h + 283 - 75));

        double o1 = t - (2 * s) + h + 90 + (10.8 * sin) - 250;
        double lunarDaily = (1.009 + (0.187 * cos)) * (Cos(o1) + (0.2 * Cos(o1 - s + p)));
        double k1 = (1.006 + (0.115 * cos)) * Cos(t + h - 90 - (8.9 * sin) - 100);
        double daily = k1 + (0.32 * Cos(t - h + 90 - 97)) + (0.75 * lunarDaily);
        return (Semidiurnal * (((1 - (0.037 * cos)) * lunar) + solar)) + (Diurnal * daily);
    }

    public double Surge(double hours) =>
        SurgeSize * ((Math.Pow(Math.Sin(hours / 41), 8) * Math.Sin(hours / 173)) + (0.2 * Math.Sin(hours / 11.3)));

    public double Sea(double hours) => 6 + Tide(hours) + Surge(hours);

    public double Upper(double hours) => 3 + Flood(hours) + (TideAtUpper * Damped(hours - 2, Flood(hours)));

    public double Town(double hours)
    {
        double flood = Flood(hours - 5);
        return 5.5 + (0.8 * flood) + (0.9 * Damped(hours - 1, flood)) + (0.9 * Surge(hours - 1));
    }

    /// <summary>The readings of upper, sea and town.</summary>
    public Reading[][] Record(double from, double until) =>
        [.. new[] { Upper, Sea, Town }.Select((stage, seed) => Read(stage, from, until, EveryHours, seed))];

    public Reach Calibrate(double days, Action<string>? report = null, double? horizonHours = 12)
    {
        CalibrationRequest request = Request(Record(0, 24 * days), ["upper", "sea", "town"], below: 1, horizonHours);
        return new Calibrator(request, report ?? (_ => { })).Run().Reach;
    }

    /// <summary>A flood of twice the tide's amplitude takes a fifth of it.</summary>
    private double Damped(double hours, double flood) =>
        Tide(hours) / (1 + Math.Pow(flood / (4 * (Semidiurnal + Diurnal)), 2));
}
