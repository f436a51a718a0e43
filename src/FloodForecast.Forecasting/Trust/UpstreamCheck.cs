using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Flows;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Trust;

/// <summary>
/// Checks an upstream gauge against its own past and against the town. While it is doubted it is held at its last good
/// height, and the town's own gauge leads the forecast.
/// </summary>
/// <param name="branch">Its place in <see cref="Reach.Upstream"/>.</param>
/// <param name="past">Its height at the last steps.</param>
internal sealed class UpstreamCheck(Reach reach, GaugeFeed feed, int branch, StepHistory past)
    : GaugeCheck(new GaugeWatch(reach, feed, GaugeScale.OfUpstream(reach, branch)))
{
    /// <summary>A flood crests for less than this, however short the reach is.</summary>
    private const double LeastUnansweredHours = 12;

    // These are in travel times.
    private const double RiseSpan = 0.15;
    private const double FrozenSpan = 1.5;
    private const double CeilingSpan = 0.5;
    private const double OverdueSpan = 1;
    private const double UnansweredSpan = 3;

    private readonly bool _isCalibrated = reach.Model is not null;
    private readonly StillRun _still = new();
    private readonly UnansweredJump _jump = new();
    private readonly Curve? _toTown = reach.Model?.Branches[branch].Downstream;
    private readonly Func<double, double> _depthOf = DepthsIn(reach, reach.Upstream[branch]);
    private readonly GaugeScale _town = GaugeScale.OfTown(reach);
    private readonly double _stepHours = reach.Step.TotalHours;
    private double _steadyRouted;

    /// <summary>How far the town moves as this gauge goes through its whole range, m.</summary>
    public double RangeAtTown => RiseAtTown(Scale.Lowest, Scale.Highest);

    /// <summary>
    /// A movement of the town that tells against this gauge's stillness, m. One below a dam often stands still, and
    /// calibration has given it a limit to match.
    /// </summary>
    public double TellingMovement => Math.Max(_town.LargeChange, Scale.StuckMovement);

    /// <summary>It is saved apart from the rest, since most reaches have nothing in it.</summary>
    public UpstreamZero Zero => field ??= new UpstreamZero(Watch, UnansweredHours);

    protected override Recovery Recovery => field ??= new UpstreamRecovery(Watch, this);

    protected override bool HoldsDoubt => UpstreamZero.IsOfRaisedZero(Suspicion);

    private double UnansweredHours => Math.Max(LeastUnansweredHours, UnansweredSpan * Watch.TravelHours);

    /// <summary>The rise at the town that its unanswered jump stands for, m.</summary>
    private double Foretold => RiseAtTown(_jump.From.Height, _still.First.Height);

    /// <summary>How far the town moves, in the end, when this gauge goes from one height to another, m.</summary>
    public double RiseAtTown(double from, double to) => HeightAtTown(to) - HeightAtTown(from);

    public override void Follow(ReachHistory history, long time, bool hasWitness)
    {
        base.Follow(history, time, hasWitness);
        _still.Follow(Watch.Present);
    }

    /// <param name="town">What the town's sensor reads, m. Null if it is silent, or has fallen away.</param>
    /// <param name="steadyRouted">See <see cref="TownRouting.Steady"/>.</param>
    public void FollowTown(double? town, double steadyRouted)
    {
        _steadyRouted = steadyRouted;
        _jump.Follow(town, Foretold);
    }

    /// <param name="town">The last reading of the town's sensor, believed or not.</param>
    /// <param name="time">Of the step, in milliseconds since 1970.</param>
    public void FollowTownSensor(SensorReading town, long time)
    {
        if (town.Exists)
        {
            Zero.Follow(town.Height, time);
        }
    }

    /// <summary>The height that its jump should by now have brought a believed town to, m. Else null.</summary>
    public double? OverdueFloodAt(long time)
    {
        bool isOverdue = IsDeniedFor(OverdueSpan * Watch.TravelHours, new SensorReading(time, _still.First.Height));

        // A town that has fallen since the jump would now take its flood from lower down.
        double town = Math.Min(_jump.TownBefore, Watch.Present.Town);
        return isOverdue && Watch.HasWitness && IsBelievedAt(time) ? town + Foretold : null;
    }

    public override void RestartRuns()
    {
        base.RestartRuns();
        _still.Restart();
        _jump.Forget();
    }

    public override void Transfer(StateCodec codec)
    {
        base.Transfer(codec);
        TransferStillRun(codec);
        _jump.Transfer(codec);
        codec.Transfer(ref _steadyRouted);
    }

    protected override Reading OnCalibratedZero(Reading height, bool isStaff)
    {
        if (isStaff)
        {
            return height with { Value = Zero.OfStaff(height.Value) };
        }

        double slipBefore = Feed.Slip;
        if (_isCalibrated && Suspicion is null && Zero.TakeFall(Recovery.AcceptedShift))
        {
            Recovery.ForgetShift();
            BreakRecord();
        }
        else if (Zero.Update(SensorReading.Of(height), Suspicion) || (HoldsDoubt && !Zero.HasOpenStep))
        {
            EndDoubt();
        }

        bool slipWasMistaken = slipBefore > 0 && Feed.Slip == 0 && height.Value - Watch.Last.Height > slipBefore / 2;
        if (slipWasMistaken)
        {
            BreakRecord();
        }

        return height with
        {
            Value = height.Value - Feed.Slip,
        };
    }

    protected override void Note(SensorReading reading)
    {
        base.Note(reading);
        _still.Add(reading, GaugeWatch.RippleMetres);
        if (Suspicion is null && -Watch.Falls.FallTo(reading) > Scale.AbruptChange)
        {
            _jump.Begin(Watch.Falls.Reference, Watch.Present);
            NoteRiseOfZero(reading);
        }
        else if (reading.Height - _jump.From.Height <= Scale.AbruptChange || HasOutlivedItsJump())
        {
            _jump.Forget();
        }

        if (reading.Height <= Scale.High && !_jump.From.Exists)
        {
            // Stillness in low water shows nothing, and need not be saved.
            _still.Restart();
        }
    }

    protected override ReachSnapshot SnapshotOf(ReachHistory history)
    {
        StepHistory heights = history.Upstream[branch];
        int steps = Math.Clamp((int)(RiseSpan * Watch.TravelHours / _stepHours), 1, heights.Length - 1);
        double riseEachHour = RiseAtTown(heights[steps], heights[0]) / (steps * _stepHours);
        return new ReachSnapshot(history.Routed(0), history.Error[0], riseEachHour);
    }

    protected override Suspicion? Suspect(SensorReading reading, bool isStuck)
    {
        if (
            Watch.Falls.IsAbruptFall(reading)
            && !Watch.IsEbb(Watch.Falls.Reference, reading)
            && RiseAtTown(reading.Height, Watch.Falls.Reference.Height) > _town.NoticeableChange
        )
        {
            return Watch.SuspectFall(reading);
        }

        if (Zero.Suspect(reading) is { } raisedZero)
        {
            return raisedZero;
        }

        if (ForetoldAFloodThatNeverCame(reading))
        {
            return _jump.Disowned(_still.First);
        }

        if (TownRosePastItsCeiling(reading))
        {
            return Watch.SuspectStillness(_still, reading);
        }

        bool isStuckHigh = reading.Height > Scale.High && Watch.HasMissedItsOwnRise(isStuck);
        bool isDoubted = Watch.Flat.IsLongAt(reading) && (isStuckHigh || TownMovedWithoutIt(reading));
        return isDoubted ? Watch.SuspectStillness(Watch.Flat, reading) : null;
    }

    private static Func<double, double> DepthsIn(Reach reach, Gauge gauge) =>
        height => reach.InflowDepthOf(gauge, height);

    private double HeightAtTown(double height) => _toTown?.Extended(height) ?? _depthOf(height);

    /// <summary>Only calibration tells well enough what a rise should do at the town.</summary>
    private void NoteRiseOfZero(SensorReading reading)
    {
        double foretold = RiseAtTown(Watch.Falls.Reference.Height, reading.Height);
        bool matters =
            foretold > _town.LargeChange || -Watch.Falls.FallTo(reading) > (Scale.Highest - Scale.Lowest) / 2;
        if (_isCalibrated && Watch.HasWitness && matters && !ReturnsToRecentHeight(reading))
        {
            Zero.NoteRise(Watch.Falls.Reference, reading, foretold);
        }
    }

    /// <summary>
    /// As when a dam shuts its gates for an hour or two. The town shows no rise after that, since it hardly fell.
    /// </summary>
    private bool ReturnsToRecentHeight(SensorReading reading)
    {
        double halfway = (Watch.Falls.Reference.Height + reading.Height) / 2;
        for (int stepsAgo = 0; stepsAgo < past.Length; stepsAgo++)
        {
            if (past[stepsAgo] > halfway)
            {
                return true;
            }
        }

        return false;
    }

    private void TransferStillRun(StateCodec codec)
    {
        bool exists = _still.First.Exists;
        codec.Transfer(ref exists);
        if (exists)
        {
            _still.Transfer(codec);
        }
        else
        {
            _still.Restart();
        }
    }

    /// <summary>A sensor that still moves long after a jump did not stick there, however still it is later.</summary>
    private bool HasOutlivedItsJump() => _still.First.HoursAfter(_jump.From.Time) > UnansweredSpan * Watch.TravelHours;

    private bool TownMovedWithoutIt(SensorReading reading)
    {
        bool isLong = reading.HoursAfter(Watch.Flat.First.Time) > FrozenSpan * Watch.TravelHours;
        double movement = Math.Abs(Watch.Present.Error - Watch.Flat.AtStart.Error);
        return Watch.HasWitness && isLong && movement > TellingMovement;
    }

    /// <summary>It stopped in a rise, in high water, and only its last digit has moved since.</summary>
    private bool TownRosePastItsCeiling(SensorReading reading)
    {
        double hours = reading.HoursAfter(_still.First.Time);
        bool isLong = _still.IsLongAt(reading) && hours > CeilingSpan * Watch.TravelHours;
        bool stoppedInRise = reading.Height > Scale.High && _still.AtStart.RiseEachHour * hours > TellingMovement;

        // A wave that is only early does not take the town past where the routing will end.
        double unexplained = Watch.Present.Town - Math.Max(Watch.Present.Routed, _steadyRouted) - _still.AtStart.Error;
        return Watch.HasWitness && isLong && stoppedInRise && unexplained > TellingMovement;
    }

    /// <summary>A gauge in a real flood goes on moving, and so is believed however dead the town's is.</summary>
    private bool ForetoldAFloodThatNeverCame(SensorReading reading) => IsDeniedFor(UnansweredHours, reading);

    /// <summary>Whether it has stood still for a time since a large jump, of which the town shows nothing.</summary>
    private bool IsDeniedFor(double hours, SensorReading reading)
    {
        bool isLong = _still.IsLongAt(reading) && reading.HoursAfter(_still.First.Time) > hours;
        return _jump.IsDenied && isLong && Foretold > _town.LargeChange;
    }
}
