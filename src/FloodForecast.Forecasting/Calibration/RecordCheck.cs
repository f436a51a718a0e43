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
    private const int FewestSamples = 48;
    private const double LeastRiseMetres = 0.1;

    /// <summary>The share of the downstream changes' variance that the routing must explain.</summary>
    private const double LeastExplained = 0.25;

    private static readonly Duration ShortestOverlap = Duration.FromDays(2);

    /// <param name="stages">The readings of each of the request's gauges.</param>
    public static void HasReadings(CalibrationRequest request, Reading[][] stages)
    {
        foreach ((GaugeRecord record, Reading[] readings) in request.Records.Zip(stages))
        {
            if (readings.Length < FewestSamples)
            {
                throw new InputException(
                    $"the record is too short: {record.Gauge.Id.Quoted()} has {readings.Length} readings "
                        + $"to calibrate on, and at least {FewestSamples} are needed."
                );
            }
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

    /// <param name="lags">One for each upstream gauge.</param>
    public static void FlowsDownstream(CalibrationRequest request, IReadOnlyList<LagSearch> lags)
    {
        // A tributary may well rise after the main river, so only the gauge most like the downstream one can tell.
        (LagSearch lag, Gauge mostAlike) = lags.Zip(request.Upstream).MaxBy(pair => pair.First.BestCorrelation);
        if (lag.IsReversed)
        {
            throw new InputException(
                $"the gauges look swapped: {request.Downstream.Id.Quoted()} moves about {lag.Lead.Brief()} "
                    + $"before {mostAlike.Id.Quoted()}, not after it. "
                    + "Exchange --upstream and --downstream, or check that both records are in the same time zone."
            );
        }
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

    public static void IsRelated(CalibrationRequest request, RoutingFit fit)
    {
        double explained = fit.Explained;
        if (double.IsNaN(explained) || explained < LeastExplained)
        {
            throw new InputException(
                $"the gauges look unrelated: the upstream record explains {100 * Math.Max(0, explained):F0}% "
                    + $"of the rises and falls at {request.Downstream.Id.Quoted()}, "
                    + $"and a forecast needs {100 * LeastExplained:F0}% or more. "
                    + "Check that they are on one river, with no lake, tide or large tributary between them."
            );
        }
    }

    private static void Rises(Gauge gauge, double[] heights)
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
