using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Calibration.Routing;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Calibration;

/// <summary>
/// Says in plain words when a record cannot support a forecast. Each check is named for what must be true, and throws
/// an <see cref="InputException"/> if it is not.
/// </summary>
internal static class RecordCheck
{
    public const int FewestSamples = 48;
    public const double LeastRiseMetres = 0.1;

    public static readonly Duration ShortestOverlap = Duration.FromDays(2);

    /// <param name="stages">The readings of each of the request's gauges.</param>
    public static void HasReadings(CalibrationRequest request, Reading[][] stages)
    {
        foreach ((GaugeRecord record, Reading[] readings) in request.Records.Zip(stages))
        {
            HasReadings(record.Gauge, readings);
        }
    }

    public static void HasReadings(Gauge gauge, Reading[] readings)
    {
        if (readings.Length < FewestSamples)
        {
            throw new InputException(
                $"the record is too short: {gauge.Id.Quoted()} has {readings.Length} readings "
                    + $"to calibrate on, and at least {FewestSamples} are needed."
            );
        }
    }

    public static void FitsTheStep(Duration? horizon, Duration step)
    {
        if (horizon is not null && !Reach.IsHorizon(horizon.Value, step))
        {
            throw new InputException($"the horizon of {Reach.HorizonRule(horizon.Value, step)}.");
        }
    }

    public static void HoldsAFlood(CalibrationRequest request, SteppedRecord record)
    {
        if (record.Overlap < ShortestOverlap)
        {
            throw new InputException(
                $"the record is too short: the gauges reported together for {record.Overlap.Brief()}. "
                    + $"It takes at least {ShortestOverlap.Brief()} with a flood in them, and a year is far better."
            );
        }

        foreach ((Gauge gauge, double[] heights) in request.Upstream.Zip(record.Upstream))
        {
            Rises(gauge, heights);
        }

        Rises(request.Downstream, [.. record.Downstream.Where(double.IsFinite)]);
    }

    public static void OutlastsTheTravelTime(RoutingFit fit, Duration lag)
    {
        if (fit.SampleCount < FewestSamples)
        {
            throw new InputException(
                $"the record is too short or too broken: a wave seems to take {lag.Brief()}, "
                    + "and the gauges seldom report together for twice that long."
            );
        }
    }

    /// <param name="explanation">Sentences on what was found wrong with the inputs.</param>
    public static void BeatsPersistence(bool isShown, Gauge downstream, IEnumerable<string> explanation)
    {
        if (!isShown)
        {
            string[] sentences =
            [
                $"nothing is shown to forecast {downstream.Id.Quoted()} better than repeating its last reading.",
                .. explanation,
                "Check that the gauges are on one river, and that the record holds some floods.",
            ];
            throw new InputException(string.Join(' ', sentences));
        }
    }

    public static void Rises(Gauge gauge, double[] heights)
    {
        double range = heights.Max() - heights.Min();
        if (range < LeastRiseMetres)
        {
            string movement = gauge.HasDischargeAlone
                ? gauge.Units.Change(heights.Min(), heights.Max())
                : $"{100 * range:F0} cm";
            throw new InputException(
                $"the record holds no flood: {gauge.Id.Quoted()} moves by only {movement} in all of it. "
                    + "Give a period in which the river rises."
            );
        }
    }
}
