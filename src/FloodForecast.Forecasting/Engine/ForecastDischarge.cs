using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Flows;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Engine;

/// <summary>Works out the discharge that goes with a forecast of stage.</summary>
internal sealed class ForecastDischarge(Reach reach)
{
    /// <summary>
    /// How many steps of history the downstream gauge's own method of discharge needs, if it has one.
    /// </summary>
    public int Memory { get; } = reach.Downstream.Discharge is { } method ? reach.Grid.StepsIn(method.Memory) : 0;

    /// <summary>The discharge at each lead from 1, m³/s. Null if nothing gives it a scale.</summary>
    /// <param name="heights">The predicted heights at those leads, m.</param>
    /// <param name="stages">The same as stages on the gauge, m.</param>
    public double[]? For(RoutedForecast outlook, ReadOnlySpan<double> heights, ReadOnlySpan<double> stages) =>
        reach.Downstream.Discharge is { } method
            ? ByOwnMethod(method, outlook, heights.ToArray())
            : ByRatingOrChannel(outlook, stages);

    private double[]? ByRatingOrChannel(RoutedForecast outlook, ReadOnlySpan<double> stages)
    {
        // With no rating of its own, a gauge of stage takes the loop of the routed wave.
        bool takesRoutedLoop = reach.Downstream is { Rating: null, HasDischargeAlone: false } && !outlook.Loops.IsEmpty;
        Instant issued = outlook.Now;
        double[]? discharges = null;
        for (int lead = 1; lead <= stages.Length; lead++)
        {
            if (reach.DischargeAt(issued + (reach.Step * lead), stages[lead - 1]) is { } steady)
            {
                discharges ??= new double[stages.Length];
                discharges[lead - 1] = takesRoutedLoop ? steady * outlook.Loops[lead] : steady;
            }
        }

        return discharges;
    }

    /// <summary>The method is given the recent past and the forecast as one record.</summary>
    private double[] ByOwnMethod(DischargeModel method, RoutedForecast outlook, double[] ahead)
    {
        Reading[] stages = StagesOf(reach.Downstream, outlook.Now, outlook.History.Downstream, ahead);
        DischargeEstimate[] estimates = method.Estimate(reach.Downstream, stages, isCentral: true, id =>
            HeldUpstream(id, outlook, ahead.Length)
        );
        return [.. estimates[^ahead.Length..].Select(estimate => estimate.Discharge)];
    }

    /// <summary>
    /// An upstream gauge with its recent stages, held through the forecast. Null if the reach lacks it.
    /// </summary>
    private (Gauge, Reading[])? HeldUpstream(string id, RoutedForecast outlook, int leads)
    {
        for (int i = 0; i < reach.Upstream.Count; i++)
        {
            Gauge gauge = reach.Upstream[i];
            if (gauge.Id == id)
            {
                StepHistory past = outlook.History.Upstream[i];
                double[] held = [.. Enumerable.Repeat(past[0], leads)];
                return (gauge, StagesOf(gauge, outlook.Now, stepsAgo => past[stepsAgo], held));
            }
        }

        return null;
    }

    /// <summary>A gauge's stage at each step, from <see cref="Memory"/> steps ago to the end of the forecast.</summary>
    private Reading[] StagesOf(Gauge gauge, Instant issued, Func<int, double> heightAgo, double[] heightsAhead)
    {
        var stages = new Reading[Memory + 1 + heightsAhead.Length];
        for (int lead = -Memory; lead <= heightsAhead.Length; lead++)
        {
            Instant time = issued + (reach.Step * lead);
            double height = lead <= 0 ? heightAgo(-lead) : heightsAhead[lead - 1];
            stages[Memory + lead] = new Reading(time, height - reach.HeightOfZero(gauge, time));
        }

        return stages;
    }
}
