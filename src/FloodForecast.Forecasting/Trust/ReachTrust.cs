using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Flows;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Trust;

/// <summary>
/// Has a reach's gauges check each other. Every reading enters the engine here. It is judged against how the reach
/// stood after the step before, so that a doubted one is never routed or learnt from.
/// </summary>
internal sealed class ReachTrust
{
    /// <summary>The version of its state from which it holds the upstream gauges' zeros.</summary>
    private const int VersionWithZeros = 3;

    private readonly Reach _reach;
    private readonly GaugeFeed[] _feeds;
    private readonly ReachTracker _tracker;
    private readonly GaugeCheck[] _checks;

    /// <param name="feeds">In the order of <see cref="Reach.Gauges"/>.</param>
    public ReachTrust(Reach reach, GaugeFeed[] feeds, ReachTracker tracker)
    {
        _reach = reach;
        _feeds = feeds;
        _tracker = tracker;
        Upstream =
        [
            .. reach.Upstream.Select(
                (_, branch) => new UpstreamCheck(reach, feeds[branch], branch, tracker.History.Upstream[branch])
            ),
        ];
        Town = new TownCheck(reach, feeds[^1], tracker);
        _checks = [.. Upstream, Town];
    }

    public UpstreamCheck[] Upstream { get; }

    public TownCheck Town { get; }

    public StatePart Part() => new("trust", VersionWithZeros, Transfer) { OldestVersion = 2 };

    /// <param name="gauge">An index into <see cref="Reach.Gauges"/>.</param>
    /// <param name="reading">Later than any before at that gauge.</param>
    public void Accept(int gauge, Reading reading)
    {
        if (CheckOf(_feeds[gauge]) is { } check)
        {
            check.Accept(reading);
        }
        else
        {
            // Nothing in a reach can tell what the sea at its far end should read.
            _feeds[gauge].Accept(reading);
        }
    }

    /// <summary>Notes how the reach stands. It is called once for each step, with the tracker at that step.</summary>
    public void Follow()
    {
        long time = _tracker.Step * _reach.Grid.Milliseconds;
        bool upstreamIsBelieved = true;
        foreach (UpstreamCheck check in Upstream)
        {
            check.Follow(_tracker.History, time, hasWitness: Town.IsBelievedAt(time));
            check.FollowTown(TownSensorAt(time), Town.Routing.Steady(_tracker.History));
            check.FollowTownSensor(Town.LastRead, time);
            upstreamIsBelieved &= check.IsBelievedAt(time);
            if (check.Feed.ResumesIn(time - _reach.Grid.Milliseconds, time))
            {
                // The routing has started again, and its step is no movement of the river.
                Town.RestartRuns();
            }
        }

        Town.Follow(_tracker.History, time, hasWitness: upstreamIsBelieved);
    }

    public bool HasLostGaugeAt(long time) => Array.Exists(_checks, check => check.IsLostAt(time));

    /// <summary>The height that an upstream jump should by now have brought the town to, m. Else null.</summary>
    public double? OverdueFloodAt(long time) => Upstream.Max(check => check.OverdueFloodAt(time));

    /// <summary>Null if the gauge is trusted.</summary>
    public GaugeDoubt? DoubtOf(GaugeFeed feed)
    {
        if (CheckOf(feed)?.Suspicion is not { } suspicion)
        {
            return null;
        }

        return new GaugeDoubt(feed.Gauge.Id, suspicion.Kind, Instant.FromUnixTimeMilliseconds(suspicion.First.Time));
    }

    public IReadOnlyList<GaugeDoubt> Doubts() => [.. _feeds.Select(DoubtOf).OfType<GaugeDoubt>()];

    /// <summary>What the town's sensor reads, m, if it is believed or is doubted only for standing still.</summary>
    private double? TownSensorAt(long time)
    {
        if (Town.Suspicion is { IsOfStillness: true } suspicion)
        {
            return suspicion.First.Height;
        }

        return Town.IsBelievedAt(time) ? Town.Feed.HeightAt(time) : null;
    }

    private GaugeCheck? CheckOf(GaugeFeed feed)
    {
        foreach (GaugeCheck check in _checks)
        {
            if (check.Feed == feed)
            {
                return check;
            }
        }

        return null;
    }

    private void Transfer(StateCodec codec)
    {
        foreach (GaugeCheck check in _checks)
        {
            check.Transfer(codec);
        }

        if (codec.Version >= VersionWithZeros)
        {
            TransferZeros(codec);
        }
    }

    private void TransferZeros(StateCodec codec)
    {
        bool anyHasMoved = !Array.TrueForAll(Upstream, check => check.Zero.IsAsCalibrated);
        codec.Transfer(ref anyHasMoved);
        foreach (UpstreamCheck check in Upstream)
        {
            if (anyHasMoved)
            {
                check.Zero.Transfer(codec);
            }
            else
            {
                check.Zero.Reset();
            }
        }
    }
}
