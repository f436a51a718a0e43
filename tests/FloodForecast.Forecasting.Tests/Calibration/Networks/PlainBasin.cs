using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Calibration;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Tests.Calibration.Networks;

/// <summary>
/// Hourly flows to build a known basin from. <see cref="East"/> and <see cref="West"/> share their larger storms and
/// meet at <see cref="Bridge"/>, which flows on to <see cref="Town"/>.
/// </summary>
internal sealed class PlainBasin
{
    public static readonly Instant Start = Instant.FromUtc(2024, 1, 1, 0, 0);

    private readonly Random _random = new(7);
    private readonly int _hours;
    private readonly double[] _shared;

    public PlainBasin(int days = 150)
    {
        _hours = days * 24;
        _shared = Storms();
        EastRain = RainOnCatchment();
        East = Runoff(EastRain, hours: 3);
        West = Runoff(RainOnCatchment(), hours: 5);
        Bridge = Sum(Routed(East, lag: 4), Routed(West, lag: 7), Times(0.3, Runoff(RainOnCatchment(), hours: 4)));
        Town = Sum(Routed(Bridge, lag: 5), Times(0.3, Runoff(RainOnCatchment(), hours: 4)));
    }

    /// <summary>In millimetres. The flows are in m³/s.</summary>
    public double[] EastRain { get; }

    public double[] East { get; }

    public double[] West { get; }

    public double[] Bridge { get; }

    public double[] Town { get; }

    public GaugeRecord[] Records =>
        [
            Record("east", Stages(East)),
            Record("west", Stages(West)),
            Record("bridge", Stages(Bridge)),
            Record("town", Stages(Town)),
        ];

    public static double[] Sum(params double[][] series) =>
        [.. series[0].Select((_, hour) => series.Sum(one => one[hour]))];

    public static double[] Times(double factor, double[] values) => Array.ConvertAll(values, value => factor * value);

    public static double[] Routed(double[] flows, int lag) =>
        Reservoir([.. flows.Select((_, hour) => flows[Math.Max(0, hour - lag)])], hours: 1.5);

    public static double[] Runoff(double[] rain, double hours) =>
        Array.ConvertAll(Reservoir(Reservoir(rain, hours), hours), runoff => 5 + (40 * runoff));

    public static Reading[] Hourly(double[] values) =>
        [.. values.Select((value, hour) => new Reading(Start + Duration.FromHours(hour), value))];

    public static GaugeRecord Record(string id, double[] stages) => new(new Gauge(id), Hourly(stages));

    public static RainRecord RainRecord(string id, double[] rain) =>
        new(Gauge.OfRain(id), [.. Hourly(rain).Select(amount => amount with { Form = RainForm.Amount })]);

    /// <summary>By a rating, with 2 mm of noise.</summary>
    public double[] Stages(double[] flows) =>
        Array.ConvertAll(flows, flow => Math.Round((0.25 * Math.Pow(flow, 0.55)) + (0.004 * _random.NextDouble()), 3));

    /// <summary>Rain that has nothing to do with any other.</summary>
    public double[] Storms()
    {
        var rain = new double[_hours];
        for (int storm = 0; storm < _hours / 150; storm++)
        {
            double rate = Math.Round(0.5 + (3 * _random.NextDouble()), 1);
            Array.Fill(rain, rate, startIndex: _random.Next(24, _hours - 24), count: _random.Next(3, 12));
        }

        return rain;
    }

    private static double[] Reservoir(double[] inflows, double hours)
    {
        double outflow = inflows[0];
        return Array.ConvertAll(inflows, inflow => outflow += (inflow - outflow) / hours);
    }

    private double[] RainOnCatchment() => Sum(_shared, Times(0.6, Storms()));
}
