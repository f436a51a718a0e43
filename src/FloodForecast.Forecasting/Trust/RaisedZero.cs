using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Trust;

/// <summary>
/// Follows a step up at an upstream gauge, until it is known to be water or a moved zero. Water comes to the town, or
/// goes down again. A moved zero does neither.
/// </summary>
internal sealed class RaisedZero
{
    /// <summary>The step was water once the town has made this share of the rise that it foretold.</summary>
    private const double AnsweringShare = 0.25;

    /// <summary>No river that has just made such a step rests for this long, to within this share of it.</summary>
    private const double RestingHours = 2;
    private const double RestingShare = 0.01;

    /// <summary>
    /// A gauge that rested has turned out to be in a flood if it soon moves by this share of its step.
    /// </summary>
    private const double UnrestShare = 0.05;

    /// <summary>A sensor that has moved this far is in the water, m.</summary>
    private const double SignOfLife = 2 * GaugeWatch.RippleMetres;

    private SensorReading _from = SensorReading.None;
    private SensorReading _to;
    private ReachSnapshot _before;
    private double _foretold;
    private double _widestSwing;
    private bool _isRouted;
    private bool _townIsAlive;

    public bool IsOpen => _from.Exists;

    /// <summary>The first reading after the step.</summary>
    public SensorReading To => _to;

    public double Metres => _to.Height - _from.Height;

    /// <summary>Whether the town's sensor has moved since the step, and so could have shown its flood.</summary>
    public bool TownIsAlive => _townIsAlive;

    public bool HasStirred => _widestSwing > Math.Max(UnrestShare * Metres, GaugeWatch.RippleMetres);

    public static bool IsAnswered(double riseAtTown, double foretold) =>
        riseAtTown > Math.Max(AnsweringShare * foretold, SignOfLife);

    /// <summary>The doubt that takes the step back, from a reading on.</summary>
    public Suspicion Disowned(SensorReading first) => new(DoubtKind.Shifted, _from, first, _before);

    /// <param name="foretold">The rise at the town that the step stands for, m.</param>
    public void Begin(SensorReading from, SensorReading to, ReachSnapshot before, double foretold)
    {
        _foretold = foretold;
        _from = from;
        _to = to;
        _before = before;
        _widestSwing = 0;
        _isRouted = false;
        _townIsAlive = false;
    }

    public void Forget() => _from = SensorReading.None;

    public void Note(SensorReading reading)
    {
        _widestSwing = Math.Max(_widestSwing, reading.DistanceTo(_to));
        if (reading.Height < _from.Height + (Metres / 2))
        {
            Forget();
        }
    }

    /// <summary>
    /// Whether the quality tests held the step back for long enough to see that the gauge then rested.
    /// </summary>
    public bool HasRestedUnrouted(SensorReading reading) =>
        IsOpen && !_isRouted && reading.HoursAfter(_to.Time) >= RestingHours && _widestSwing <= RestingShare * Metres;

    /// <summary>It is called after each step of the reach.</summary>
    /// <param name="town">What the town's sensor last read, believed or not, m.</param>
    /// <param name="isInTime">A later rise is another flood's, unless the sensor was dead until then.</param>
    public void Follow(double town, bool isInTime)
    {
        double rise = town - _before.Town;
        if (IsAnswered(rise, _foretold) && (isInTime || !_townIsAlive))
        {
            Forget();
        }

        _isRouted = true;
        _townIsAlive |= Math.Abs(rise) > SignOfLife;
    }

    public void Transfer(StateCodec codec)
    {
        SensorReading.Transfer(codec, ref _from);
        if (!IsOpen)
        {
            return;
        }

        SensorReading.Transfer(codec, ref _to);
        ReachSnapshot.Transfer(codec, ref _before);
        codec.Transfer(ref _foretold);
        codec.Transfer(ref _widestSwing);
        codec.Transfer(ref _isRouted);
        codec.Transfer(ref _townIsAlive);
    }
}
