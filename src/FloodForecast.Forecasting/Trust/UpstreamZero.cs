using FloodForecast.Forecasting.Flows;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Trust;

/// <summary>
/// Keeps an upstream gauge of a calibrated reach on the zero that it was calibrated on, when that is moved and nobody
/// says so. The gauge is doubted first, which tells the operator. After that, its <see cref="GaugeFeed.Slip"/> is taken
/// off each reading.
/// </summary>
/// <param name="answerHours">How long the town has to show the flood that a step up foretold.</param>
internal sealed class UpstreamZero(GaugeWatch watch, double answerHours)
{
    /// <summary>A step undoes a slip if it is the reverse of it, to within this share.</summary>
    private const double UndoingShare = 0.1;

    private readonly RaisedZero _raised = new();

    /// <summary>Whether a step up is not yet known to be either water or a moved zero.</summary>
    public bool HasOpenStep => _raised.IsOpen;

    public bool IsAsCalibrated => Feed.Slip == 0 && !_raised.IsOpen;

    private GaugeFeed Feed => watch.Feed;

    /// <summary>Whether a doubt is one that <see cref="Suspect"/> began.</summary>
    public static bool IsOfRaisedZero(Suspicion? suspicion) => suspicion is { Kind: DoubtKind.Shifted, Drop: < 0 };

    /// <summary>Begins to follow an abrupt rise, unless the town has already shown it.</summary>
    /// <param name="foretold">The rise at the town that it stands for, m.</param>
    public void NoteRise(SensorReading from, SensorReading to, double foretold)
    {
        if (!_raised.IsOpen && !RaisedZero.IsAnswered(watch.Present.Town - watch.LastTrusted.Town, foretold))
        {
            _raised.Begin(from, to, watch.LastTrusted, foretold);
        }
    }

    /// <param name="town">What the town's sensor last read, believed or not, m.</param>
    public void Follow(double town, long time)
    {
        if (_raised.IsOpen)
        {
            _raised.Follow(town, isInTime: !IsOverdue(new SensorReading(time, town)));
        }
    }

    /// <summary>The doubt that a trusted gauge's zero has been raised, if there is reason for one.</summary>
    public Suspicion? Suspect(SensorReading reading)
    {
        if (_raised.HasRestedUnrouted(reading))
        {
            return _raised.Disowned(_raised.To);
        }

        return _raised.IsOpen && _raised.TownIsAlive && IsOverdue(reading) ? _raised.Disowned(reading) : null;
    }

    /// <summary>Changes the slip, if a reading shows that the zero has moved or has been put back.</summary>
    /// <param name="height">On the gauge's own zero, with no slip taken off.</param>
    /// <returns>Whether the reading confirms a raised zero, which ends the doubt about it.</returns>
    public bool Update(SensorReading height, Suspicion? suspicion)
    {
        SensorReading reading = height with { Height = height.Height - Feed.Slip };
        if (IsPutBack(reading))
        {
            Reset();
            return false;
        }

        if (!_raised.IsOpen)
        {
            return false;
        }

        _raised.Note(reading);
        return _raised.IsOpen && suspicion is { Drop: < 0 } && Settle(reading, suspicion.Value);
    }

    /// <summary>Makes a slip of an accepted fall, if that took the gauge below where its river ever is.</summary>
    /// <returns>Whether it did.</returns>
    public bool TakeFall(Suspicion? accepted)
    {
        if (accepted is not { } fall || fall.First.Height > watch.Scale.Lowest - watch.Scale.AbruptChange)
        {
            return false;
        }

        Feed.Slip -= fall.Drop;
        return true;
    }

    /// <summary>
    /// The staff may have moved with the sensor or not, so it is put on whichever zero is the nearer.
    /// </summary>
    public double OfStaff(double height)
    {
        double slipped = height - Feed.Slip;
        return Math.Abs(slipped - watch.Last.Height) < Math.Abs(height - watch.Last.Height) ? slipped : height;
    }

    public void Reset()
    {
        Feed.Slip = 0;
        _raised.Forget();
    }

    public void Transfer(StateCodec codec)
    {
        double slip = Feed.Slip;
        codec.Transfer(ref slip);
        Feed.Slip = slip;
        _raised.Transfer(codec);
    }

    private bool IsOverdue(SensorReading reading) => reading.HoursAfter(_raised.To.Time) > answerHours;

    /// <summary>
    /// A doubted gauge that moves soon after its step is in a flood, and one that leaps has come free. One that moves
    /// gently, with no flood come to the town, is following its river on a new zero.
    /// </summary>
    private bool Settle(SensorReading reading, Suspicion suspicion)
    {
        bool leaps = reading.DistanceTo(watch.Last) > watch.Scale.AbruptChange;
        if (leaps || (_raised.HasStirred && !IsOverdue(reading)))
        {
            _raised.Forget();
            return false;
        }

        bool hasMoved = reading.DistanceTo(suspicion.First) > Math.Max(GaugeWatch.RippleMetres, watch.Scatter.Extent);
        if (!hasMoved || !IsOverdue(reading))
        {
            return false;
        }

        Feed.Slip += _raised.Metres;
        _raised.Forget();
        return true;
    }

    /// <summary>Whether it steps back by its slip, or the slip now puts it far below any low water.</summary>
    private bool IsPutBack(SensorReading reading)
    {
        double slip = Feed.Slip;
        bool stepsBack = Math.Abs(reading.Height - watch.Last.Height + slip) < UndoingShare * Math.Abs(slip);
        return stepsBack
            || (slip > 0 && reading.Height < watch.Scale.Lowest - Math.Min(slip / 2, watch.Scale.AbruptChange));
    }
}
