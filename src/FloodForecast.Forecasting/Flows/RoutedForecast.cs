using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;

namespace FloodForecast.Forecasting.Flows;

/// <summary>
/// What an error model sees at one step: the past, and the routed future. A future is indexed by lead in steps, with
/// the present at 0, and is routed only when it is asked for.
/// </summary>
/// <remarks>
/// There are two futures. In the held one every upstream gauge stays as it is. In the expected one they follow the
/// forecasts and schedules that are known. Learning uses only the first, so a reach's state never depends on those.
/// The rain to come is added to either while it is <see cref="ExpectsRain">expected</see>.
/// </remarks>
internal sealed class RoutedForecast
{
    /// <summary>
    /// A silence is like more lead for this share of the travel time. A longer one is allowed for by what it hides.
    /// </summary>
    private const double LongestOverdueShare = 0.25;

    private readonly Reach _reach;
    private readonly ReachTracker _tracker;
    private readonly GaugeFeed[] _feeds;
    private readonly double[] _held;
    private readonly double[] _expected;
    private readonly double[] _withRain;
    private readonly double[] _loops;

    // Working space, so that routing a future allocates nothing.
    private readonly double[] _upstreamHeights;
    private readonly double[] _branchShares;
    private readonly double[] _tailwaters;

    private readonly double _longestOverdue;

    private bool _hasRoutedHeld;
    private bool _hasRoutedExpected;

    public RoutedForecast(Reach reach, ReachTracker tracker, GaugeFeed[] feeds)
    {
        _reach = reach;
        _tracker = tracker;
        _feeds = feeds;
        _longestOverdue = Math.Max(1, LongestOverdueShare * (reach.TravelTime / reach.Step));
        Length = Math.Max(reach.Leads, reach.LearningLeads) + 1;
        KnownInflows = new KnownInflows(reach, feeds);
        ComingRain = new ComingRain(reach, Length);
        Runoff = tracker.Local.Runoff is { } runoff ? new RunoffFutures(runoff, ComingRain, Length) : null;
        _withRain = new double[Runoff is null ? 0 : Length];
        _held = new double[Length];
        _expected = new double[Length];
        _loops = new double[reach.Model is null ? Length : 0];
        _upstreamHeights = new double[Length];
        _branchShares = new double[Length];
        _tailwaters = new double[tracker.Routing.Tailwater is null ? 0 : Length];
    }

    /// <summary>The number of leads in a future, counting the present.</summary>
    public int Length { get; }

    public long Step => _tracker.Step;

    public Instant Now => _reach.Grid.TimeOf(Step);

    public ReachHistory History => _tracker.History;

    public KnownInflows KnownInflows { get; }

    public ComingRain ComingRain { get; }

    /// <summary>The rain that has fallen.</summary>
    public ReachRain? Rain { get; init; }

    /// <inheritdoc cref="ReachRain.UnknownFor"/>
    public long RainUnknownFor => Rain?.UnknownFor(Step * _reach.Grid.Milliseconds) ?? 0;

    /// <summary>Null if the reach has no runoff.</summary>
    public RunoffFutures? Runoff { get; }

    /// <summary>
    /// Whether <see cref="Routed"/> takes in the rain to come. At each step it does, if that is known.
    /// </summary>
    public bool ExpectsRain { get; private set; }

    /// <summary>What the rain that is expected adds at each lead, m. It is empty if none is.</summary>
    public ReadOnlySpan<double> RainGain => ExpectsRain ? Runoff!.Gain : [];

    public LocalShares Local => _tracker.Local;

    /// <summary>Whether every river gauge is reporting as usual, and some sound gauge tells of any rain.</summary>
    public bool IsFresh => StepsOverdue == 0;

    /// <summary>
    /// For how many steps the most overdue gauge has been silent, up to a limit. Zero if none is overdue.
    /// </summary>
    public double StepsOverdue
    {
        get
        {
            double most = Math.Min(_longestOverdue, (double)RainUnknownFor / _reach.Grid.Milliseconds);
            foreach (GaugeFeed feed in _feeds)
            {
                most = Math.Max(most, StepsOverdueAt(feed));
            }

            return most;
        }
    }

    /// <summary>The routed downstream height with every upstream gauge held and no more rain, m.</summary>
    public ReadOnlySpan<double> Held
    {
        get
        {
            RouteHeldOnce();
            return _held;
        }
    }

    /// <summary>
    /// For the future last routed, its discharge over the normal discharge of its depth. It is empty for a calibrated
    /// reach, which has no real channel.
    /// </summary>
    public ReadOnlySpan<double> Loops => _loops;

    /// <summary>Forgets the futures of the step before.</summary>
    public void Renew(RainForecastSource? rain = null)
    {
        ComingRain.Ask(rain, Now);
        Runoff?.Renew(Step);
        ExpectsRain = Runoff is not null && ComingRain.IsKnown;
        _hasRoutedHeld = false;
        _hasRoutedExpected = false;
        KnownInflows.Clear();
    }

    /// <summary>Leaves the rain to come out, as if there were no forecast of it.</summary>
    public void IgnoreRain() => ExpectsRain = false;

    /// <summary>Takes the rain to come in again, if it is known.</summary>
    /// <param name="member">One of an ensemble, or null for their mean.</param>
    public void ExpectRain(int? member = null)
    {
        ExpectsRain = Runoff is not null && ComingRain.IsKnown;
        if (ExpectsRain && ComingRain.Members > 1)
        {
            ComingRain.Choose(member);
            Runoff!.ForgetGains();
        }
    }

    /// <summary>Asks what is known at this step of each input's future.</summary>
    public void Expect(ExpectedStagesSource source) => KnownInflows.Ask(source, Now);

    /// <summary>
    /// The routed downstream height, m: the expected future if it is wanted and known, or else the held.
    /// </summary>
    public ReadOnlySpan<double> Routed(bool usesKnownInflow)
    {
        ReadOnlySpan<double> dry = RoutedWithNoMoreRain(usesKnownInflow);
        if (!ExpectsRain)
        {
            return dry;
        }

        ReadOnlySpan<double> gain = RainGain;
        for (int lead = 0; lead < Length; lead++)
        {
            _withRain[lead] = dry[lead] + gain[lead];
        }

        return _withRain;
    }

    private double[] RoutedWithNoMoreRain(bool usesKnownInflow)
    {
        // The held future goes first, so that the loops are left as the expected one's.
        RouteHeldOnce();
        if (!usesKnownInflow || !KnownInflows.HasAny)
        {
            return _held;
        }

        if (!_hasRoutedExpected)
        {
            Route(_expected, KnownInflows);
            _hasRoutedExpected = true;
        }

        return _expected;
    }

    /// <summary>A gauge never heard from counts as silent for a whole horizon.</summary>
    private double StepsOverdueAt(GaugeFeed feed)
    {
        if (!feed.HasReported)
        {
            return Length;
        }

        long stepLength = _reach.Grid.Milliseconds;
        long time = Step * stepLength;
        return feed.IsOverdueAt(time) ? Math.Min(_longestOverdue, (double)(time - feed.Newest) / stepLength) : 0;
    }

    private void RouteHeldOnce()
    {
        if (!_hasRoutedHeld)
        {
            Route(_held, known: null);
            _hasRoutedHeld = true;
        }
    }

    private void Route(double[] routed, KnownInflows? known)
    {
        Instant now = Now;
        Branch[] branches = _tracker.Routing.Branches;
        FillTailwaters(now);
        known?.FollowFarEnd(now, _tailwaters);

        Array.Clear(routed);
        for (int i = 0; i < branches.Length; i++)
        {
            Array.Fill(_upstreamHeights, branches[i].Height);
            known?.Follow(i, now, _upstreamHeights);
            branches[i].Roll(_upstreamHeights, _tailwaters, now, _branchShares, _loops);
            for (int lead = 0; lead < routed.Length; lead++)
            {
                routed[lead] += _branchShares[lead];
            }
        }

        Local.AddFuture(Step, routed);
        if (known is not null)
        {
            Local.Below?.Follow(known, Step, routed);
        }
    }

    /// <summary>Until the far end's gauge has reported, the upstream depth stands in.</summary>
    private void FillTailwaters(Instant now)
    {
        ReachRouting routing = _tracker.Routing;
        for (int lead = 0; lead < _tailwaters.Length; lead++)
        {
            _tailwaters[lead] = routing.Tailwater?.At(now + (_reach.Step * lead)) ?? routing.Branches[0].Height;
        }
    }
}
