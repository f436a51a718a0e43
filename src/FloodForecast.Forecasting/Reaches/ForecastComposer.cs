using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Reaches;

/// <summary>Turns predicted heights into what is published: stage on the gauge, discharge, and the reasons for doubt.</summary>
internal sealed class ForecastComposer(Reach reach, GaugeFeed[] feeds, ReachTracker tracker)
{
    private readonly int _travelSteps = reach.Grid.StepsIn(reach.TravelTime);

    /// <param name="heights">By lead, with the present at 0.</param>
    /// <exception cref="ArithmeticException">The prediction is not a number.</exception>
    public Forecast Compose(Outlook outlook, ReadOnlySpan<double> heights)
    {
        Instant issued = reach.Grid.TimeOf(outlook.Step);
        Gauge gauge = reach.Downstream;
        double floor = reach.Model is null ? Math.Min(0, outlook.History.Downstream(0)) : double.NegativeInfinity;
        var stages = new double[heights.Length - 1];
        double[]? discharges = null;
        for (int lead = 1; lead < heights.Length; lead++)
        {
            Instant time = issued + (reach.Step * lead);
            double stage = Math.Max(heights[lead], floor) - reach.HeightOfZero(gauge, time);
            stages[lead - 1] = Published(stage, Forecast.StageDigits);
            double? discharge = reach.RatedDischarge(gauge, time, stage)
                ?? reach.Channel?.Channel.NormalDischarge(stage + gauge.Datum.At(time) - gauge.Bed) * (outlook.Loops.IsEmpty ? 1 : outlook.Loops[lead]);
            if (discharge is not null)
            {
                (discharges ??= new double[stages.Length])[lead - 1] = Published(discharge.Value, Forecast.DischargeDigits);
            }
        }

        return new Forecast(reach.Id, issued, reach.Step, stages, discharges, Reasons(issued.ToUnixTimeMilliseconds()));
    }

    private static double Published(double value, int digits) =>
        double.IsFinite(value) ? Math.Round(value, digits) + 0.0 : throw new ArithmeticException("The forecast is not a finite number.");

    private List<string> Reasons(long time)
    {
        List<string> reasons = [];
        foreach (GaugeFeed feed in feeds)
        {
            if (!feed.HasReported)
            {
                reasons.Add($"no reading yet from {feed.Gauge.Id}");
            }
            else if (feed.IsOverdueAt(time))
            {
                reasons.Add($"no reading from {feed.Gauge.Id} for {Duration.FromMilliseconds(time - feed.Newest).Brief()}");
            }
            else if (reach.Model is null && feed.HeightAt(time) < 0)
            {
                reasons.Add($"{feed.Gauge.Id} reads below the bed: check its datum");
            }
        }

        // A model's channel has no real slope to compare with.
        if (reach.Model is null && tracker.StepsSinceTooSteep <= _travelSteps)
        {
            reasons.Add($"the wave is too steep for {reach.Method.Name} on this slope");
        }

        return reasons;
    }
}
