using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Readings;

/// <summary>The last reading that passed a gauge's quality tests, against which the next is judged.</summary>
internal sealed class LastAccepted
{
    /// <summary>A limit on jumps is stated for a quarter of an hour, and a shorter interval counts as one.</summary>
    public const double JumpIntervalHours = 0.25;

    private long _count;
    private long _time;
    private double _value;
    private double _lastChange;

    /// <summary>
    /// How many readings have been accepted. A manual one counts as two, since it needs no confirming.
    /// </summary>
    public long Count => _count;

    /// <summary>The change that a limit for a quarter of an hour allows over a longer time, m.</summary>
    public static double AllowanceOver(double hours, double limit) =>
        limit * Math.Sqrt(Math.Max(1, hours / JumpIntervalHours));

    /// <summary>How far a reading is from this one, m.</summary>
    public double DistanceTo(Reading reading) => Math.Abs(reading.Value - _value);

    public bool IsBelow(Reading reading) => _value < reading.Value;

    /// <summary>How fast the river must have moved to give a reading, m an hour.</summary>
    public double RateTo(Reading reading) => DistanceTo(reading) / HoursTo(reading);

    /// <summary>The same at a gauge with discharge alone, in m³/s an hour.</summary>
    public double DischargeRateTo(Reading reading) =>
        Math.Abs(EquivalentStage.Change(_value, reading.Value)) / HoursTo(reading);

    /// <summary>
    /// Whether a reading is further away than the limit allows. The allowance grows as the square root of the interval,
    /// and a river may also go on in the same direction by as much as it did last time.
    /// </summary>
    /// <param name="limit">The change allowed in a quarter of an hour, m.</param>
    public bool JumpsTo(Reading reading, double limit) =>
        IsJump(reading.Value - _value, _lastChange, Allowance(reading, limit));

    /// <summary>The same at a gauge with discharge alone, for a limit in m³/s.</summary>
    public bool JumpsInDischargeTo(Reading reading, double limit)
    {
        double lastChange = EquivalentStage.Change(_value - _lastChange, _value);
        return IsJump(EquivalentStage.Change(_value, reading.Value), lastChange, Allowance(reading, limit));
    }

    public void Accept(Reading reading)
    {
        _lastChange = _count == 0 ? 0 : reading.Value - _value;
        _count++;
        MoveTo(reading);
    }

    public void AcceptManual(Reading reading)
    {
        _lastChange = 0;
        _count += 2;
        MoveTo(reading);
    }

    /// <summary>Notes a reading that is not used, but shows that the gauge has not moved.</summary>
    public void StandStill(Reading reading)
    {
        if (reading.Value == _value)
        {
            MoveTo(reading);
        }
    }

    public void Transfer(StateCodec codec)
    {
        codec.Transfer(ref _count);
        codec.Transfer(ref _time);
        codec.Transfer(ref _value);
        codec.Transfer(ref _lastChange);
    }

    private static bool IsJump(double change, double lastChange, double allowed)
    {
        double largestRise = allowed + Math.Max(lastChange, 0);
        double largestFall = Math.Min(lastChange, 0) - allowed;
        return change > largestRise || change < largestFall;
    }

    private double Allowance(Reading reading, double limit) => AllowanceOver(HoursTo(reading), limit);

    private void MoveTo(Reading reading)
    {
        _time = reading.Time.ToUnixTimeMilliseconds();
        _value = reading.Value;
    }

    private double HoursTo(Reading reading)
    {
        double milliseconds = reading.Time.ToUnixTimeMilliseconds() - _time;
        return Math.Max(JumpIntervalHours, milliseconds / NodaConstants.MillisecondsPerHour);
    }
}
