using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Flows;

/// <summary>
/// The rain that has fallen at a reach's rain gauges, step by step. Times are milliseconds since 1970.
/// </summary>
internal sealed class ReachRain
{
    private readonly StepGrid _grid;
    private readonly BlockedGauges _blocked;
    private readonly DryRise? _dryRise;

    public ReachRain(IReadOnlyList<Gauge> gauges, StepGrid grid)
    {
        _grid = grid;
        Feeds = [.. gauges.Select(gauge => new RainFeed(gauge, grid))];
        _blocked = new BlockedGauges(Feeds);
    }

    /// <summary>Also checks the gauges against the river, where nothing but rain moves that.</summary>
    public ReachRain(Reach reach)
        : this(reach.Rain, reach.Grid)
    {
        if (reach is { Inputs.Count: 0, Model: { Runoff: { } runoff, Tide: null } })
        {
            _dryRise = new DryRise(reach.Range, runoff.ResponseHours);
        }
    }

    /// <summary>In the order of <see cref="Reach.Rain"/>.</summary>
    public RainFeed[] Feeds { get; }

    public IEnumerable<StatePart> Parts()
    {
        StatePart?[] checks = [Feeds.Length > 1 ? _blocked.Part() : null, _dryRise?.Part()];
        return Feeds.Select(feed => feed.Part()).Concat(checks.OfType<StatePart>());
    }

    /// <summary>Uses up each gauge's readings to a step's time.</summary>
    public void Accept(ReadOnlySpan<ReadingQueue> readings, Instant until)
    {
        for (int i = 0; i < Feeds.Length; i++)
        {
            Feeds[i].Accept(readings[i], until);
        }

        if (Feeds.Length > 1)
        {
            _blocked.Compare(until.ToUnixTimeMilliseconds());
        }
    }

    /// <summary>Compares the rain that was just accepted with the downstream gauge.</summary>
    public void CompareWithRiver(GaugeFeed river, long time)
    {
        if (_dryRise is null)
        {
            return;
        }

        bool isReporting = false;
        bool hasRained = false;
        foreach (RainFeed feed in Feeds)
        {
            isReporting |= feed.IsAwaitedAt(time) || !feed.IsOverdueAt(time);
            hasRained |= feed.JustHadShower;
        }

        _dryRise.Follow(time, isDry: isReporting && !hasRained, river.IsOverdueAt(time) ? null : river.HeightAt(time));
    }

    /// <summary>Compares the river with what the rain explains, once the runoff has taken its settled steps.</summary>
    public void CompareWithRunoff(RunoffShare runoff, long time) =>
        _dryRise?.FollowRunoff(time, runoff.UnexplainedRise(), runoff.Updated.Height);

    /// <summary>Whether any gauge has reported lately enough for the reach to go on stepping.</summary>
    public bool IsLiveAt(long step)
    {
        foreach (RainFeed feed in Feeds)
        {
            if (feed.IsAwaitedAt(step * _grid.Milliseconds))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The last step, up to the present one, whose rain no later reading can change.</summary>
    public long SettledStep(long present)
    {
        long time = present * _grid.Milliseconds;
        long settled = present;
        foreach (RainFeed feed in Feeds)
        {
            if (feed.IsAwaitedAt(time))
            {
                settled = Math.Min(settled, _grid.Floor(feed.KnownUntil(time)));
            }
        }

        return settled;
    }

    /// <summary>
    /// For how long no sound gauge has told of the rain, ms. Zero while one does, or if there are none.
    /// </summary>
    public long UnknownFor(long time)
    {
        long shortest = Feeds.Length == 0 ? 0 : long.MaxValue;
        for (int i = 0; i < Feeds.Length; i++)
        {
            long silence = Feeds[i].IsOverdueAt(time) ? time - Feeds[i].Newest : 0;

            // A gauge was blocked for some time before that showed, and nobody knows how long.
            shortest = Math.Min(shortest, BlockedSince(i) is null ? silence : time - GaugeFeed.Never);
        }

        return shortest;
    }

    /// <summary>Null if the gauge is believed.</summary>
    /// <param name="gauge">An index into <see cref="Feeds"/>.</param>
    public GaugeDoubt? DoubtOf(int gauge) =>
        BlockedSince(gauge) is { } since
            ? new GaugeDoubt(Feeds[gauge].Gauge.Id, DoubtKind.Blocked, Instant.FromUnixTimeMilliseconds(since))
            : null;

    public IEnumerable<GaugeDoubt> Doubts() => Enumerable.Range(0, Feeds.Length).Select(DoubtOf).OfType<GaugeDoubt>();

    /// <summary>
    /// Writes each gauge's rain in a step, mm. For any time that a gauge did not measure, the others stand in. With no
    /// other, its last rate fades toward an ordinary one, since silence is not dry weather.
    /// </summary>
    /// <returns>False if no gauge measured as much as half of the step.</returns>
    public bool FillStep(long step, Span<double> millimetres)
    {
        long length = _grid.Milliseconds;
        long end = step * length;
        Span<long> covered = stackalloc long[Feeds.Length];
        double rainOfWitnesses = 0;
        long timeOfWitnesses = 0;
        for (int i = 0; i < Feeds.Length; i++)
        {
            (millimetres[i], covered[i]) = BlockedSince(i) is null ? Feeds[i].Between(end - length, end) : (0, 0);
            if (2 * covered[i] >= length)
            {
                rainOfWitnesses += millimetres[i];
                timeOfWitnesses += covered[i];
            }
        }

        for (int i = 0; i < Feeds.Length; i++)
        {
            long unmeasured = length - covered[i];
            if (unmeasured > 0)
            {
                long middle = end - (unmeasured / 2);
                double rate = timeOfWitnesses > 0 ? rainOfWitnesses / timeOfWitnesses : GuessRateAt(middle);
                millimetres[i] += rate * unmeasured;
            }
        }

        return timeOfWitnesses > 0;
    }

    /// <summary>Drops the rain that no step after this one needs.</summary>
    public void ForgetThrough(long step)
    {
        foreach (RainFeed feed in Feeds)
        {
            feed.ForgetBefore(step * _grid.Milliseconds);
        }
    }

    private long? BlockedSince(int gauge) => _blocked.Since(gauge) ?? _dryRise?.Since;

    /// <summary>The guess of the gauge that was heard last, of those that are believed if any is.</summary>
    private double GuessRateAt(long time)
    {
        RainFeed? latest = null;
        for (int i = 0; i < Feeds.Length; i++)
        {
            if (BlockedSince(i) is null && (latest is null || Feeds[i].Newest > latest.Newest))
            {
                latest = Feeds[i];
            }
        }

        return latest?.GuessRateAt(time) ?? RainFeed.MeanRate;
    }
}
