using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Flows;

/// <summary>Follows the river one step at a time: routes each branch, and measures the error downstream.</summary>
/// <param name="feeds">In the order of <see cref="Reach.Gauges"/>.</param>
/// <param name="errorTrack">Is told of the error at every step, if the error model has one.</param>
/// <param name="historyLength">How many steps of history to keep.</param>
internal sealed class ReachTracker(
    Reach reach,
    GaugeFeed[] feeds,
    LocalShares local,
    IErrorTrack? errorTrack,
    int historyLength
)
{
    /// <summary>A gap downstream is learnt from if it is no longer than this many of the gauge's intervals.</summary>
    private const int LongestMeasuredGap = 3;

    /// <summary>A false change of the error below this does its track less harm than starting again would.</summary>
    private const double MisleadingMetres = 0.1;

    private readonly StepGrid _grid = reach.Grid;
    private long _step = GaugeFeed.Never;
    private long _lastObserved = GaugeFeed.Never;
    private long _lastTooSteep = GaugeFeed.Never;

    public ReachRouting Routing { get; } = new(reach, feeds);

    public LocalShares Local => local;

    public ReachHistory History { get; } = new(reach.Upstream.Count, historyLength, local.Exist);

    /// <summary>The last step that it has taken.</summary>
    public long Step => _step;

    public bool HasObserved => _lastObserved != GaugeFeed.Never;

    /// <summary>Steps since the routing was last outside its range.</summary>
    public long StepsSinceTooSteep => _step - _lastTooSteep;

    private GaugeFeed Downstream => feeds[^1];

    /// <summary>Of the last step, in milliseconds since 1970.</summary>
    private long Time => _step * _grid.Milliseconds;

    /// <summary>All that a step changes, apart from <see cref="TransferPosition"/>.</summary>
    public List<StatePart> Parts()
    {
        List<StatePart> parts =
        [
            .. Routing.Parts(restart: () => StartAt(_step)),
            .. local.Parts(),
            new("history", Version: 1, History.Transfer) { StartAfresh = RefillHistory },
        ];
        if (errorTrack is not null)
        {
            string name = $"{reach.ErrorModel.Name}/track";
            parts.Add(new(name, errorTrack.Version, errorTrack.Transfer) { StartAfresh = ResetErrorTrack });
        }

        return parts;
    }

    public void TransferPosition(StateCodec codec)
    {
        codec.Transfer(ref _step);
        codec.Transfer(ref _lastObserved);
        codec.Transfer(ref _lastTooSteep);
    }

    /// <summary>Starts from steady flow: at the first reading, or after a silence too long to bridge.</summary>
    public void StartAt(long step)
    {
        double lastError = History.Error[0];
        _step = step - 1;
        Advance(restarts: true);
        if (_lastObserved != step)
        {
            StartErrorFrom(lastError);
        }
    }

    public void AdvanceTo(long step)
    {
        while (_step < step)
        {
            Advance(restarts: false);
        }
    }

    /// <summary>Takes back what the downstream gauge showed after a time, as if it had been silent since.</summary>
    /// <param name="time">In milliseconds since 1970.</param>
    /// <param name="error">The routing error at that time, m.</param>
    public void DisownAfter(long time, double error)
    {
        long lastGood = _grid.Ceiling(Instant.FromUnixTimeMilliseconds(time));
        bool hasShownNothing = _lastObserved <= lastGood && History.Error[0] == error;
        if (_step < lastGood || hasShownNothing)
        {
            return;
        }

        bool wasMisled = Math.Abs(History.Error[0] - error) > MisleadingMetres;
        History.HoldError(error, steps: Math.Max(1, _step - lastGood));
        _lastObserved = Math.Min(_lastObserved, lastGood);
        if (wasMisled)
        {
            ResetErrorTrack();
        }
    }

    private void Advance(bool restarts)
    {
        _step++;
        Routing.Tailwater?.Advance(Time);
        History.BeginStep(Routing.Branches);

        GaugeSample? reading = DownstreamReading();
        AdvanceLocal(restarts, reading);
        double? depthToMeet = reach.EstimatesLateralInflow ? reading?.Height : null;
        for (int i = 0; i < Routing.Branches.Length; i++)
        {
            Route(i, restarts, depthToMeet);
        }

        if (reading is null)
        {
            errorTrack?.Track(History, isObserved: false);
        }
        else
        {
            Observe(reading.Value, restarts);
        }

        local.Below?.EndStep(History.Downstream(0));
    }

    private void AdvanceLocal(bool restarts, GaugeSample? reading)
    {
        local.Advance(_step, restarts, reading);
        if (restarts)
        {
            History.FillLocal(local.Share);
        }
        else
        {
            History.RecordLocal(local.Share);
        }
    }

    /// <summary>The downstream gauge's last reading, if it falls within the step just begun.</summary>
    private GaugeSample? DownstreamReading()
    {
        GaugeSample? last = Downstream.LastAt(Time);
        return last?.Time > Time - _grid.Milliseconds ? last : null;
    }

    private bool ResumesInThisStep(GaugeFeed feed) => feed.ResumesIn(Time - _grid.Milliseconds, Time);

    private void Route(int index, bool restarts, double? depthToMeet)
    {
        if (feeds[index].TideFreeHeightAt(Time) is not { } height)
        {
            return;
        }

        Branch branch = Routing.Branches[index];
        Instant now = _grid.TimeOf(_step);
        double? tailwater = Routing.Tailwater?.At(now);
        if (restarts || ResumesInThisStep(feeds[index]))
        {
            StartBranch(index, height, restarts, depthToMeet, tailwater);
            return;
        }

        bool wasTooSteep = branch.Step(height, now, depthToMeet, tailwater);
        History.Record(index, branch);
        if (wasTooSteep)
        {
            _lastTooSteep = _step;
        }
    }

    /// <summary>
    /// Starts a branch from steady flow. If its gauge comes back higher than it was lost, the part of that rise which
    /// the downstream gauge does not show yet is still on its way, and is routed.
    /// </summary>
    private void StartBranch(int index, double height, bool restarts, double? depthToMeet, double? tailwater)
    {
        Branch branch = Routing.Branches[index];
        Instant now = _grid.TimeOf(_step);
        bool keepsDownstreamHeight = KeepsDownstreamHeightOnStarting(branch);
        bool comesBack = !restarts && keepsDownstreamHeight && branch.HasStarted;
        double heightBefore = branch.Height;
        double shareBefore = branch.Share;

        branch.Start(height, now, observedDepth: null, tailwater);
        double rise = branch.Share - shareBefore;
        double arrived = comesBack && rise > 0 ? Math.Clamp(History.Error[0] / rise, 0, 1) : 1;
        branch.Start(double.Lerp(heightBefore, height, arrived), now, depthToMeet, tailwater);
        if (arrived < 1)
        {
            branch.Step(height, now, depthToMeet, tailwater);
        }

        History.FillBranch(index, branch);
        StartErrorFrom(History.Error[0] + (keepsDownstreamHeight ? shareBefore - branch.Share : 0));
    }

    /// <summary>
    /// The river downstream did not jump when an upstream gauge came back, so the error gives up what the branch gains.
    /// But where the downstream gauge is long lost too, the branch is the better guide and the error stays.
    /// </summary>
    private bool KeepsDownstreamHeightOnStarting(Branch branch)
    {
        if (!HasObserved)
        {
            return false;
        }

        long downstreamSilence = (_step - _lastObserved) * _grid.Milliseconds;
        return !branch.HasStarted || downstreamSilence <= Downstream.Bridge;
    }

    private void Observe(GaugeSample reading, bool restarts)
    {
        // The reading may fall between two steps, so it is compared with the routing at its own time.
        double stepsAgo = (double)(Time - reading.Time) / _grid.Milliseconds;
        double error = reading.Height - double.Lerp(History.Routed(0), History.Routed(1), stepsAgo);
        if (restarts || ResumesInThisStep(Downstream))
        {
            StartErrorFrom(error);
        }
        else
        {
            DrawErrorTo(error);
            errorTrack?.Track(History, isObserved: true);
        }

        _lastObserved = _step;
    }

    /// <summary>Replaces the error that was held since the last reading by a straight line to the new one.</summary>
    private void DrawErrorTo(double error)
    {
        long gapSteps = _step - _lastObserved;
        long interval = Math.Max(_grid.Milliseconds, Downstream.UsualInterval);
        bool isShortGap = gapSteps * _grid.Milliseconds <= LongestMeasuredGap * interval;
        double heldError = History.Error[0];
        for (int ago = 0; ago < Math.Min(gapSteps, History.Error.Length); ago++)
        {
            bool isMeasured = (ago == 0 || isShortGap) && UpstreamIsFreshAt(Time - (ago * _grid.Milliseconds));
            History.Error[ago] = double.Lerp(error, heldError, (double)ago / gapSteps);
            History.Measured[ago] = isMeasured ? 1 : 0;
        }
    }

    private bool UpstreamIsFreshAt(long time)
    {
        foreach (GaugeFeed feed in feeds.AsSpan(0, Routing.Branches.Length))
        {
            // A gauge's oldest readings are forgotten, so one with none by then but some since counts as fresh.
            long age = time - (feed.LastAt(time)?.Time ?? time);
            if (!feed.HasReported || age > feed.Gap / 2)
            {
                return false;
            }
        }

        return true;
    }

    private void StartErrorFrom(double error)
    {
        History.FillError(error);
        ResetErrorTrack();
    }

    private void ResetErrorTrack() => errorTrack?.Reset(History);

    /// <summary>Stands in for a lost history, with a steady past that meets the last downstream reading.</summary>
    private void RefillHistory()
    {
        for (int i = 0; i < Routing.Branches.Length; i++)
        {
            History.FillBranch(i, Routing.Branches[i]);
        }

        History.FillLocal(local.Share);
        double routed = History.Routed(0);
        double observed = Downstream.HeightAt(Time) ?? routed;
        History.FillError(observed - routed);
    }
}
