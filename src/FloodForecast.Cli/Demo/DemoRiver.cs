using FloodForecast.Hydraulics.Routing;
using FloodForecast.Hydraulics.Sections;

namespace FloodForecast.Cli.Demo;

/// <summary>
/// An invented river and flood. It is rougher than the daemon is told, takes in rain that no gauge sees, and is read to
/// the centimetre with noise, so the forecast has real errors to correct.
/// </summary>
internal static class DemoRiver
{
    public const string Token = "demonstration";

    private const double LengthMetres = 60_000;
    private const double TrueManning = 0.04;
    private const double GaugeNoiseMetres = 0.015;

    /// <summary>In m³/s.</summary>
    private const double UnseenRainFlow = 25;

    public static readonly Duration Step = Duration.FromMinutes(15);
    public static readonly Duration Length = Duration.FromHours(72);

    private static readonly Channel Channel = new(CrossSection.Trapezoidal(40, 2), slope: 0.0005, TrueManning);

    public static string Configuration(int mqttPort, int httpPort) =>
        $$"""
            mqtt: { listen: "127.0.0.1:{{mqttPort}}" }
            http: { listen: "127.0.0.1:{{httpPort}}", token: {{Token}} }
            gauges:
              hill: { name: Hill Farm, measures: rain, forecast_topic: weather/hill }
              upper: { name: Upper Bridge }
              town: { name: Town Quay, levels: { warning: 4.0, danger: 5.0 } }
            reaches:
              upper-town:
                upstream: [upper]
                downstream: town
                step: {{Step.TotalMinutes}}m
                horizon: 6h
                channel: { length: 60km, slope: 0.0005, manning: 0.038, bottom_width: 40, side_slope: 2 }
              headwater:
                rain: [hill]
                downstream: upper
                step: 1h
                horizon: 6h
                model: {{DemoHeadwater.ModelFileName}}
            """;

    /// <summary>What the upper gauge reads, m.</summary>
    public static double UpperStage(double hours, Random noise) =>
        AsRead(Channel.NormalDepth(DemoCatchment.Outflow(hours)), noise);

    /// <summary>What the gauges read at each step.</summary>
    public static IEnumerable<DemoStep> Flood()
    {
        var router = new VpmdRouter(Channel, LengthMetres, Step.ToTimeSpan());
        var state = new double[router.StateLength];
        var noise = new Random(1);
        for (int step = 0; step <= Length / Step; step++)
        {
            double hours = step * Step.TotalHours;
            var inflow = new Flow(0, DemoCatchment.Outflow(hours));
            double rainEachMetre = UnseenRainFlow * Wave(hours - 2, hoursToPeak: 20) / LengthMetres;
            Flow outflow = step == 0 ? router.Start(state, inflow) : router.Step(state, inflow, rainEachMetre);

            double upper = UpperStage(hours, noise);
            double town = AsRead(outflow.Depth, noise);
            yield return new DemoStep(hours, DemoCatchment.Rain(hours), upper, town);
        }
    }

    private static double AsRead(double depth, Random noise)
    {
        double error = (noise.NextDouble() - 0.5) * GaugeNoiseMetres;
        return Math.Round(depth + error, digits: 2);
    }

    /// <summary>A Pearson type III wave with a peak of 1.</summary>
    private static double Wave(double hours, double hoursToPeak)
    {
        const int sharpness = 6;
        double phase = hours / hoursToPeak;
        return phase <= 0 ? 0 : Math.Pow(phase * Math.Exp(1 - phase), sharpness);
    }
}
