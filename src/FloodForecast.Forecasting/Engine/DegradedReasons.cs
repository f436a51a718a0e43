using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Flows;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.Trust;

namespace FloodForecast.Forecasting.Engine;

/// <summary>Says, in words for an operator, why a forecast is less to be trusted than usual.</summary>
/// <remarks>Its words must match the English phrase book's, by which they are translated.</remarks>
internal sealed class DegradedReasons(Reach reach, GaugeFeed[] feeds, ReachTracker tracker, ReachTrust trust)
{
    private readonly int _travelSteps = reach.Grid.StepsIn(reach.TravelTime);

    /// <summary>The reasons at the present step. Empty if all is well.</summary>
    public List<string> For(RoutedForecast outlook)
    {
        List<string> reasons = [];
        long time = outlook.Now.ToUnixTimeMilliseconds();
        foreach (GaugeFeed feed in feeds)
        {
            if (TroubleAt(feed, time) is { } trouble)
            {
                reasons.Add(trouble);
            }
        }

        if (outlook.Rain is { } rain)
        {
            AddTroubleWithRain(reasons, rain, time);
        }

        for (int i = 0; i < reach.Upstream.Count; i++)
        {
            if (outlook.KnownInflows.IsDegraded(i))
            {
                reasons.Add($"the forecast for {reach.Upstream[i].Name} is degraded");
            }

            if (trust.Upstream[i].OverdueFloodAt(time) is not null)
            {
                reasons.Add($"a jump at {reach.Upstream[i].Name} has not reached {reach.Downstream.Name}: check both");
            }
        }

        for (int i = 0; i < reach.Below.Count; i++)
        {
            if (outlook.KnownInflows.IsDegraded(reach.FirstBelow + i))
            {
                reasons.Add($"the forecast for {reach.Below[i].Name} is degraded");
            }
        }

        if (RoutingIsOutOfRange())
        {
            reasons.Add(RoutingTrouble());
        }

        return reasons.ConvertAll(reason => reason.OneLine());
    }

    private static string Symptom(DoubtKind kind) =>
        kind switch
        {
            DoubtKind.Collapsed => "fell as no river does",
            DoubtKind.Pegged => "seems stuck at the top of its range",
            DoubtKind.Contradicted => "reads far below the staff reading",
            DoubtKind.Frozen => "seems stuck",
            _ => "seems to have slipped from its zero",
        };

    private static void AddTroubleWithRain(List<string> reasons, ReachRain rain, long time)
    {
        string outcome = rain.UnknownFor(time) > 0 ? "so the rain is not known" : "so the other rain gauges stand in";
        for (int i = 0; i < rain.Feeds.Length; i++)
        {
            RainFeed feed = rain.Feeds[i];
            string? trouble = rain.DoubtOf(i) is null ? SilenceOf(feed, time) : $"{feed.Gauge.Name} seems blocked";
            if (trouble is not null)
            {
                reasons.Add($"{trouble}, {outcome}");
            }
        }
    }

    private static string? SilenceOf(RainFeed feed, long time)
    {
        if (!feed.HasReported)
        {
            return $"no reading yet from {feed.Gauge.Name}";
        }

        if (!feed.IsOverdueAt(time))
        {
            return null;
        }

        string missing = feed.LastFlag.IsUsable() ? "reading" : "good reading";
        return $"no {missing} from {feed.Gauge.Name} for {Duration.FromMilliseconds(time - feed.Newest).Brief()}";
    }

    /// <summary>The first thing that is wrong with a gauge, if anything is.</summary>
    private string? TroubleAt(GaugeFeed feed, long time)
    {
        Gauge gauge = feed.Gauge;
        if (!feed.HasReported)
        {
            return $"no reading yet from {gauge.Name}";
        }

        if (trust.DoubtOf(feed) is { } doubt)
        {
            return $"the sensor at {gauge.Name} {Symptom(doubt.Kind)}, and is not believed";
        }

        if (feed.Filter.Held is { } jump)
        {
            return JumpTrouble(feed, jump, time);
        }

        if (feed.Filter.LastFlag == ReadingFlag.Stuck)
        {
            return $"the sensor at {gauge.Name} seems stuck";
        }

        if (feed.IsOverdueAt(time))
        {
            string missing = feed.Filter.LastFlag.IsUsable() ? "reading" : "good reading";
            return $"no {missing} from {gauge.Name} for {Duration.FromMilliseconds(time - feed.Newest).Brief()}";
        }

        bool readsBelowBed = reach.Model is null && feed.HeightAt(time) < 0;
        return readsBelowBed ? $"{gauge.Name} reads below the bed: check its datum" : null;
    }

    private string JumpTrouble(GaugeFeed feed, Reading jump, long time)
    {
        Gauge gauge = feed.Gauge;
        string stage = gauge.Units.Height(jump.Value - reach.HeightOfZero(gauge, jump.Time));
        if (feed.AbandonedJumpAt(time) is null)
        {
            return $"a jump to {stage} at {gauge.Name} awaits the next reading";
        }

        Duration silence = Instant.FromUnixTimeMilliseconds(time) - jump.Time;
        return $"no reading from {gauge.Name} for {silence.Brief()}, since an unconfirmed jump to {stage}";
    }

    /// <summary>A calibrated reach is never judged so, since its channel has no real slope to compare with.</summary>
    private bool RoutingIsOutOfRange()
    {
        bool steepWaveIsInReach = tracker.StepsSinceTooSteep <= _travelSteps;
        return reach.Model is null && (steepWaveIsInReach || tracker.Routing.Branches[0].HasFailedAhead);
    }

    private string RoutingTrouble() =>
        reach.Method.FeelsTailwater
            ? $"the {reach.Method.Name} wave found no solution, and started again from steady flow"
            : $"the wave is too steep for {reach.Method.Name} on this slope";
}
