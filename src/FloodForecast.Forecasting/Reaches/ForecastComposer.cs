using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.Uncertainty;

namespace FloodForecast.Forecasting.Reaches;

/// <summary>Turns predicted heights into what is published: stage on the gauge with its band, discharge, and the reasons for doubt.</summary>
internal sealed class ForecastComposer(Reach reach, GaugeFeed[] feeds, ReachTracker tracker, BandModel band)
{
    private readonly int _travelSteps = reach.Grid.StepsIn(reach.TravelTime);

    /// <param name="heights">By lead, with the present at 0.</param>
    /// <exception cref="ArithmeticException">The prediction is not a number.</exception>
    public Forecast Compose(Outlook outlook, ReadOnlySpan<double> heights)
    {
        Instant issued = reach.Grid.TimeOf(outlook.Step);
        Gauge gauge = reach.Downstream;
        double floor = reach.Model is null ? Math.Min(0, outlook.History.Downstream(0)) : double.NegativeInfinity;
        int leads = reach.Leads;
        (double[] stages, double[] lows, double[] highs) = (new double[leads], new double[leads], new double[leads]);
        Span<double> below = stackalloc double[leads + 1], above = stackalloc double[leads + 1];
        band.Widths(outlook, heights, below, above);
        double highest = double.MinValue;
        double[]? discharges = null;
        for (int lead = 1; lead <= leads; lead++)
        {
            Instant time = issued + (reach.Step * lead);
            double zero = reach.HeightOfZero(gauge, time);
            double stage = Math.Max(heights[lead], floor) - zero;
            highest = Math.Max(highest, heights[lead]);
            stages[lead - 1] = Published(stage, Forecast.StageDigits);
            lows[lead - 1] = Published(Math.Max(stage - below[lead], floor - zero), Forecast.StageDigits);
            highs[lead - 1] = Published(stage + above[lead], Forecast.StageDigits);
            double? discharge = reach.DischargeAt(time, stage) * (gauge.Rating is null && !outlook.Loops.IsEmpty ? outlook.Loops[lead] : 1);
            if (discharge is not null)
            {
                (discharges ??= new double[stages.Length])[lead - 1] = Published(discharge.Value, Forecast.DischargeDigits);
            }
        }

        return new Forecast(reach.Id, issued, reach.Step, stages, lows, highs, discharges, Reasons(outlook, issued.ToUnixTimeMilliseconds()))
        {
            IsAboveCalibratedRange = reach.Model is { } model
                && (highest > model.Range.Highest || model.Branches.Where((branch, i) => tracker.Branches[i].HasStarted && tracker.Branches[i].Height > branch.Downstream.Stages[^1]).Any()),
            IsTentative = feeds.Any(feed => feed.HasReported && !feed.Filter.IsSure),
            LateralInflow = reach.EstimatesLateralInflow ? Published(tracker.Branches[0].Lateral * reach.Channel!.Length, Forecast.DischargeDigits) : null,
        };
    }

    private static double Published(double value, int digits) =>
        double.IsFinite(value) ? Math.Round(value, digits) + 0.0 : throw new ArithmeticException("The forecast is not a finite number.");

    private List<string> Reasons(Outlook outlook, long time)
    {
        List<string> reasons = [];
        foreach (GaugeFeed feed in feeds)
        {
            if (!feed.HasReported)
            {
                reasons.Add($"no reading yet from {feed.Gauge.Id}");
            }
            else if (feed.Filter.Held is { } jump)
            {
                reasons.Add($"a jump to {jump.Value - reach.HeightOfZero(feed.Gauge, jump.Time):F2} m at {feed.Gauge.Id} awaits the next reading");
            }
            else if (feed.Filter.LastFlag == ReadingFlag.Stuck)
            {
                reasons.Add($"the sensor at {feed.Gauge.Id} seems stuck");
            }
            else if (feed.IsOverdueAt(time))
            {
                reasons.Add($"no {(feed.Filter.LastFlag.IsUsable() ? "" : "good ")}reading from {feed.Gauge.Id} for {Duration.FromMilliseconds(time - feed.Newest).Brief()}");
            }
            else if (reach.Model is null && feed.HeightAt(time) < 0)
            {
                reasons.Add($"{feed.Gauge.Id} reads below the bed: check its datum");
            }
        }

        reasons.AddRange(reach.Upstream.Where((_, i) => outlook.Futures[i] is { IsDegraded: true }).Select(gauge => $"the forecast for {gauge.Id} is degraded"));

        // A model's channel has no real slope to compare with.
        if (reach.Model is null && tracker.StepsSinceTooSteep <= _travelSteps)
        {
            reasons.Add($"the wave is too steep for {reach.Method.Name} on this slope");
        }

        return reasons;
    }
}
