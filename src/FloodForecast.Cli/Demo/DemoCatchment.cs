using System.Text.Json;
using FloodForecast.Forecasting;

namespace FloodForecast.Cli.Demo;

/// <summary>
/// The invented rain above the demo's river, its forecasts, and the flow that it brings. Times are hours from the start
/// of the demo, which has one storm. Before it lie weeks of others, to calibrate on.
/// </summary>
internal static class DemoCatchment
{
    public const int PastStorms = 12;
    public const double HoursBetweenStorms = 72;

    private const double StormStartHour = 8;
    private const double StormHours = 20;
    private const double HeaviestMillimetresEachHour = 7;

    // Discharges, m³/s.
    private const double BaseFlow = 50;
    private const double FlowForEachMillimetreAnHour = 69;

    /// <summary>Rain leaves the catchment as through two stores, each of which holds it this long.</summary>
    private const double StoreHours = 3.5;
    private const double MemoryHours = 36;

    private const int ForecastHours = 12;

    /// <summary>How each member of a forecast errs: in the storm's size, and in its timing in hours.</summary>
    private static readonly (double Size, double Delay)[] Members =
    [
        (0.7, 1),
        (0.85, -1),
        (1, 0.5),
        (1.1, 1.5),
        (1.25, -0.5),
    ];

    private static double StepHours => DemoRiver.Step.TotalHours;

    /// <summary>What the rain gauge catches in the step that ends at a time, mm.</summary>
    public static double Rain(double hours) => Math.Round(Intensity(hours - (StepHours / 2)) * StepHours, digits: 1);

    /// <summary>The discharge at the upper gauge, m³/s.</summary>
    public static double Outflow(double hours)
    {
        double meanIntensity = 0;
        for (double age = StepHours; age < MemoryHours; age += StepHours)
        {
            double weight = age / StoreHours * Math.Exp(-age / StoreHours) * StepHours / StoreHours;
            meanIntensity += weight * Intensity(hours - age);
        }

        return BaseFlow + (FlowForEachMillimetreAnHour * meanIntensity);
    }

    /// <summary>An ensemble of the next hours' rain, as the JSON that the daemon takes.</summary>
    public static byte[] Forecast(double hours, Instant issued)
    {
        object PointAt(int lead) =>
            new
            {
                time = (issued + Duration.FromHours(lead)).Iso(),
                rain_mm = Members.Select(member => member.Size * Intensity(hours + lead - 0.5 - member.Delay)),
            };

        IEnumerable<object> points = Enumerable.Range(1, ForecastHours).Select(PointAt);
        return JsonSerializer.SerializeToUtf8Bytes(new { issued = issued.Iso(), points });
    }

    /// <summary>In mm an hour. Each storm comes in bursts, and the earlier ones differ in size and in length.</summary>
    private static double Intensity(double hours)
    {
        int stormsAgo = -(int)Math.Floor(hours / HoursBetweenStorms);
        double size = stormsAgo == 0 ? 1 : 0.3 + (0.1 * (stormsAgo * 7 % 10));
        double length = StormHours - (3 * (stormsAgo % 5));
        double phase = (hours + (stormsAgo * HoursBetweenStorms) - StormStartHour) / length;
        if (stormsAgo < 0 || phase is <= 0 or >= 1)
        {
            return 0;
        }

        double bursts = 1 + (0.3 * Math.Sin(hours));
        return HeaviestMillimetresEachHour * size * double.SinPi(phase) * bursts;
    }
}
