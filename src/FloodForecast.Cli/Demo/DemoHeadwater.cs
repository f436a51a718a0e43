using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Calibration;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.ModelFiles;

namespace FloodForecast.Cli.Demo;

/// <summary>Calibrates the reach from the demo's rain gauge to its upper gauge, on earlier storms.</summary>
internal static class DemoHeadwater
{
    public const string ModelFileName = "headwater.json";

    /// <summary>Gives the text of its model file.</summary>
    /// <param name="start">When the demo starts.</param>
    public static string Calibrate(Instant start)
    {
        var noise = new Random(2);
        Reading[] stages = Past(start, hours => DemoRiver.UpperStage(hours, noise));
        var request = new CalibrationRequest("headwater", [new GaugeRecord(new Gauge("upper"), stages)])
        {
            Rain = [new RainRecord(Gauge.OfRain("hill"), Past(start, DemoCatchment.Rain))],
        };

        // The demo must start quickly, so it leaves out the validation that a real calibration makes.
        var fit = new ModelFit(request, [stages], step: Duration.FromHours(1), report: _ => { });
        return ModelFile.Write(fit.WithErrorModelsTaught(horizon: Duration.FromHours(6)).Model!);
    }

    private static Reading[] Past(Instant start, Func<double, double> valueAtHour)
    {
        int steps = (int)(DemoCatchment.PastStorms * DemoCatchment.HoursBetweenStorms / DemoRiver.Step.TotalHours);
        IEnumerable<Duration> offsets = Enumerable.Range(-steps, steps).Select(step => DemoRiver.Step * step);
        return [.. offsets.Select(offset => new Reading(start + offset, valueAtHour(offset.TotalHours)))];
    }
}
