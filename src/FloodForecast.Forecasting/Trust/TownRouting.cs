using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Flows;

namespace FloodForecast.Forecasting.Trust;

/// <summary>Reads from a reach's history what its upstream gauges say of the town.</summary>
/// <param name="historyLength">How many steps the history keeps.</param>
internal sealed class TownRouting(Reach reach, int historyLength)
{
    // These are in travel times.
    private const double RiseSpan = 0.4;
    private const double RecentRiseSpan = 0.1;

    /// <summary>
    /// A rain gauge may catch several times the catchment's rain, so only this share of runoff is sure.
    /// </summary>
    private const double SureShareOfRunoff = 0.6;

    private readonly double _stepHours = reach.Step.TotalHours;
    private readonly double _travelHours = reach.TravelTime.TotalHours;

    /// <summary>Whether the routing takes in lateral inflow, and so follows the town's own gauge.</summary>
    public bool FollowsGauge => reach.EstimatesLateralInflow;

    /// <summary>Whether anything but its own gauge tells of the town.</summary>
    public bool IsWitness => !FollowsGauge || HasStandIn;

    private int TravelSteps => (int)Math.Ceiling(_travelHours / _stepHours);

    private bool HasStandIn => reach.Channel?.Reservoir is null && TravelSteps < historyLength;

    public ReachSnapshot SnapshotOf(ReachHistory history, RunoffShare? runoff) =>
        new(history.Routed(0), history.Error[0], RiseEachHour(history))
        {
            ByUpstream = ByUpstream(history) - UnsureRunoff(runoff),
        };

    /// <summary>What the routing will come to if every upstream gauge stays where it is, m.</summary>
    public double Steady(ReachHistory history)
    {
        double routed = history.Local(0);
        for (int i = 0; i < history.Upstream.Count; i++)
        {
            double height = history.Upstream[i][0];
            routed += reach.Model?.Branches[i].Downstream.Extended(height) ?? height;
        }

        return routed;
    }

    /// <summary>How far the town has moved in the last travel time, less any tide, m.</summary>
    /// <param name="time">Of the last step, in milliseconds since 1970.</param>
    public double ChangeInTravelTime(ReachHistory history, long time, TideTable? tide)
    {
        double HeightAt(int stepsAgo)
        {
            double height = history.Downstream(stepsAgo);
            return tide?.RemoveFrom(height, time - (stepsAgo * reach.Grid.Milliseconds)) ?? height;
        }

        return Math.Abs(HeightAt(0) - HeightAt(StepsBack(travelTimes: 1)));
    }

    /// <inheritdoc cref="ReachSnapshot.RiseEachHour"/>
    private double RiseEachHour(ReachHistory history)
    {
        int steps = StepsBack(RiseSpan);
        double rise = ErrorRiseEachHour(history, steps);
        double slowedRise = Math.Min(rise, (rise + ErrorRiseEachHour(history, StepsBack(RecentRiseSpan))) / 2);

        // Where a wave is on its way, an error that rises by as much may only mean that it is early.
        double routedRise = Steady(history) - history.Routed(steps);
        return slowedRise - Math.Clamp(routedRise / (steps * _stepHours), 0, Math.Max(0, slowedRise));
    }

    /// <summary>
    /// A routing that follows this gauge is no witness against it. The depth upstream a travel time ago stands in,
    /// except at a pool or where the history is too short.
    /// </summary>
    private double ByUpstream(ReachHistory history) =>
        FollowsGauge && HasStandIn ? history.Upstream[0][TravelSteps] : history.Routed(0);

    /// <summary>The part of the runoff's rise above its usual height that the town need not show, m.</summary>
    private double UnsureRunoff(RunoffShare? runoff)
    {
        if (runoff is null || reach.Model?.Runoff?.Free is not { } run)
        {
            return 0;
        }

        return (1 - SureShareOfRunoff) * Math.Max(0, runoff.Share - run.HeightOf(run.UsualFlow));
    }

    private int StepsBack(double travelTimes) =>
        Math.Clamp((int)(travelTimes * _travelHours / _stepHours), 1, historyLength - 1);

    private double ErrorRiseEachHour(ReachHistory history, int steps) =>
        (history.Error[0] - history.Error[steps]) / (steps * _stepHours);
}
