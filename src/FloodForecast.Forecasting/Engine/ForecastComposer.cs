using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Correction.Bands;
using FloodForecast.Forecasting.Flows;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Trust;

namespace FloodForecast.Forecasting.Engine;

/// <summary>
/// Turns predicted heights into what is published: stage on the gauge with its band, discharge, and any reasons for
/// doubt.
/// </summary>
internal sealed class ForecastComposer(
    Reach reach,
    GaugeFeed[] feeds,
    ReachTracker tracker,
    ReachTrust trust,
    ReachBands bands,
    ForecastDischarge discharge
)
{
    /// <summary>How long a gauge's first reading keeps a forecast tentative, while it waits for a second.</summary>
    private const long FirstReadingMilliseconds = NodaConstants.MillisecondsPerHour;

    private readonly DegradedReasons _reasons = new(reach, feeds, tracker, trust);

    /// <param name="heights">By lead, with the present at 0, m.</param>
    /// <param name="spread">Null unless the rain to come is an ensemble.</param>
    /// <exception cref="ArithmeticException">The prediction is not a number.</exception>
    public Forecast Compose(RoutedForecast outlook, ReadOnlySpan<double> heights, EnsembleSpread? spread)
    {
        BlindForecast? blind = BlindForecast.Of(reach, trust, outlook, heights);
        ReadOnlySpan<double> ahead = (blind is null ? heights : blind.Heights).Slice(1, reach.Leads);
        var stages = new double[ahead.Length];
        var lows = new double[ahead.Length];
        var highs = new double[ahead.Length];
        FillStages(outlook, heights, blind, spread, stages, lows, highs);
        double[]? discharges = discharge.For(outlook, ahead, stages);

        Round(stages, Forecast.StageDigits);
        Round(lows, Forecast.StageDigits);
        Round(highs, Forecast.StageDigits);
        Round(discharges, Forecast.DischargeDigits);
        return new Forecast(reach.Id, outlook.Now, reach.Step, stages, lows, highs, discharges, _reasons.For(outlook))
        {
            IsAboveCalibratedRange = IsAboveCalibratedRange(ahead),
            HasDischargeAlone = reach.Downstream.HasDischargeAlone,
            IsTentative = Array.Exists(feeds, feed => RestsOnFirstReading(feed, outlook)),
            Doubts = [.. trust.Doubts(), .. outlook.Rain?.Doubts() ?? []],
            Rain = outlook.KnownInflows.RainWith(outlook.ComingRain.Assumption),
            LateralInflow = LateralInflow(),
        };
    }

    private static void Round(Span<double> values, int digits)
    {
        foreach (ref double value in values)
        {
            value = Rounded(value, digits);
        }
    }

    private static double Rounded(double value, int digits)
    {
        if (!double.IsFinite(value))
        {
            throw new ArithmeticException("The forecast is not a finite number.");
        }

        // Adding zero turns a negative zero into a plain one.
        return Math.Round(value, digits) + 0.0;
    }

    /// <summary>Writes the stage on the gauge and the edges of its band, for each lead from 1.</summary>
    private void FillStages(
        RoutedForecast outlook,
        ReadOnlySpan<double> heights,
        BlindForecast? blind,
        EnsembleSpread? spread,
        double[] stages,
        double[] lows,
        double[] highs
    )
    {
        Span<double> below = stackalloc double[stages.Length + 1];
        Span<double> above = stackalloc double[stages.Length + 1];
        bands.For(outlook).Widths(outlook, heights, below, above);
        spread?.Widen(heights, below, above);
        blind?.FitBand(below, above);
        LostBelow.Widen(outlook, reach.Step, below, above);

        Instant issued = outlook.Now;
        double lowestHeight = LowestHeight(outlook.History);
        for (int lead = 1; lead <= stages.Length; lead++)
        {
            double zero = reach.HeightOfZero(reach.Downstream, issued + (reach.Step * lead));
            double stage = Math.Max(blind?.Heights[lead] ?? heights[lead], lowestHeight) - zero;
            stages[lead - 1] = stage;
            lows[lead - 1] = Math.Max(stage - below[lead], lowestHeight - zero);
            highs[lead - 1] = stage + above[lead];
        }
    }

    /// <summary>
    /// A surveyed channel is not forecast below its bed, nor a river to run backwards that seldom has, unless its gauge
    /// already reads lower.
    /// </summary>
    private double LowestHeight(ReachHistory history)
    {
        bool stopsAtZero = reach.Model is null || (reach.Downstream.HasDischargeAlone && reach.Range.Lowest >= 0);
        return stopsAtZero ? Math.Min(0, history.Downstream(0)) : double.NegativeInfinity;
    }

    /// <summary>
    /// A lone reading that has grown old is a steady inflow like any silent gauge's, and must not disarm the alerts for
    /// ever. Only one at the town that still lifts the whole forecast goes on doing so.
    /// </summary>
    private bool RestsOnFirstReading(GaugeFeed feed, RoutedForecast outlook)
    {
        if (!feed.HasReported || feed.Filter.IsSure)
        {
            return false;
        }

        bool isRecent = outlook.Now.ToUnixTimeMilliseconds() - feed.Newest <= FirstReadingMilliseconds;
        bool liftsTown = feed == trust.Town.Feed && outlook.History.Error[0] > trust.Town.Scale.LargeChange;
        return isRecent || liftsTown || !Array.Exists(feeds, other => other.Filter.IsSure);
    }

    private bool IsAboveCalibratedRange(ReadOnlySpan<double> ahead)
    {
        if (reach.Model is not { } model)
        {
            return false;
        }

        foreach (double height in ahead)
        {
            if (height > model.Range.Highest)
            {
                return true;
            }
        }

        for (int i = 0; i < model.Branches.Count; i++)
        {
            Branch branch = tracker.Routing.Branches[i];
            if (branch.HasStarted && branch.Height > model.Branches[i].Downstream.Stages[^1])
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Along the whole reach, where it is estimated, m³/s.</summary>
    private double? LateralInflow()
    {
        if (!reach.EstimatesLateralInflow)
        {
            return null;
        }

        return Rounded(tracker.Routing.Branches[0].Lateral * reach.Channel!.Length, Forecast.DischargeDigits);
    }
}
