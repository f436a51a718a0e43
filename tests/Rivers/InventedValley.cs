using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Calibration;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Testing;

/// <summary>
/// A valley with the rain gauges hill and ridge, a brook that their rain feeds, and a town below it. All report each
/// hour. None of the runoff model under test goes into it. Times are hours from <see cref="InventedRiver.Start"/>.
/// </summary>
internal static class InventedValley
{
    /// <summary>The brook's model is fitted to the hours before this.</summary>
    public const int CalibratedHours = 900;

    private const int HoursBetweenStorms = 31;
    private const int HoursToTown = 3;
    private const int ForecastHours = 12;

    /// <summary>The brook peaks this long after a shower, and has forgotten it by <see cref="MemoryHours"/>.</summary>
    private const double HoursToPeak = 3;
    private const int MemoryHours = 40;

    private static readonly Lazy<Reach> Calibrated = new(Calibrate);

    /// <summary>The reach from the rain to the brook. Its step is an hour, and its horizon six.</summary>
    public static Reach Headwater => Calibrated.Value;

    /// <summary>The rain of the hour that ends at a time, mm: storms of uneven size and length.</summary>
    public static double Hill(double hours)
    {
        int storm = (int)Math.Floor(hours / HoursBetweenStorms);
        double sinceStart = hours - (storm * HoursBetweenStorms) - 8 - (storm * 5 % 9);
        double length = 3 + (storm % 4);
        double heaviest = 3 + (storm * 7 % 10);
        bool isRaining = sinceStart > 0 && sinceStart < length;
        return isRaining ? Math.Round(heaviest * double.SinPi(sinceStart / length), 1) : 0;
    }

    public static double Ridge(double hours) => Math.Round(0.7 * Hill(hours - 1), 1);

    public static double Brook(double hours)
    {
        double runoff = 0;
        for (int age = 1; age < MemoryHours; age++)
        {
            double response = age / HoursToPeak * Math.Exp(1 - (age / HoursToPeak));
            runoff += response * (Hill(hours - age) + Ridge(hours - age)) / 2;
        }

        return 0.6 * Math.Pow(1 + (runoff / 2), 0.6) + (0.01 * Math.Sin(hours / 3));
    }

    public static double Town(double hours) => 0.5 + (0.8 * Brook(hours - HoursToTown));

    /// <summary>Every gauge's readings between two hours inclusive, by its id.</summary>
    public static Dictionary<string, Reading[]> Record(int from, int until)
    {
        Reading[] Sampled(Func<double, double> value) => InventedRiver.Sampled(value, until, everyHours: 1)[from..];
        Reading[] Amounts(Func<double, double> rain) =>
            Array.ConvertAll(Sampled(rain), one => one with { Form = RainForm.Amount });

        return new()
        {
            ["hill"] = Amounts(Hill),
            ["ridge"] = Amounts(Ridge),
            ["brook"] = Sampled(Brook),
            ["town"] = Sampled(Town),
        };
    }

    /// <summary>A forecast of the hill's next twelve hours, which arrives as it is issued.</summary>
    /// <param name="shares">For each member, its rain as a share of what will fall.</param>
    public static RainForecast ForecastAt(double hours, params double[] shares)
    {
        int start = (int)hours;
        Reading[] MemberOf(double share) =>
            [
                .. Enumerable
                    .Range(start + 1, ForecastHours)
                    .Select(end => Reading.Rounded(InventedRiver.At(end), share * Hill(end))),
            ];

        return new RainForecast(InventedRiver.At(hours), InventedRiver.At(start), Array.ConvertAll(shares, MemberOf));
    }

    /// <summary>A configuration of the headwater, and of the surveyed reach from the brook to the town.</summary>
    /// <param name="model">The path of the headwater's model file.</param>
    /// <param name="hillKeys">More keys for the hill's gauge, with commas between.</param>
    public static string Configuration(string model, string hillKeys = "forecast_topic: weather/hill") =>
        $$"""
            gauges:
              hill: { measures: rain, {{hillKeys}} }
              ridge: { measures: rain }
              brook: { levels: { warning: 2.2 } }
              town: {}
            reaches:
              headwater: { rain: [hill, ridge], downstream: brook, step: 1h, horizon: 6h, model: "{{model}}" }
              brook-town:
                upstream: [brook]
                downstream: town
                step: 1h
                horizon: 6h
                channel: { length: 15km, slope: 0.0005, manning: 0.035, bottom_width: 20 }
            """;

    private static Reach Calibrate()
    {
        Dictionary<string, Reading[]> record = Record(0, CalibratedHours);
        var request = new CalibrationRequest("headwater", [new GaugeRecord(new Gauge("brook"), record["brook"])])
        {
            Rain = [new(Gauge.OfRain("hill"), record["hill"]), new(Gauge.OfRain("ridge"), record["ridge"])],
        };
        var fit = new ModelFit(request, [record["brook"]], step: Duration.FromHours(1), report: _ => { });
        return fit.WithErrorModelsTaught(horizon: Duration.FromHours(6)) with { ErrorModel = ErrorModelKind.Adaptive };
    }
}
