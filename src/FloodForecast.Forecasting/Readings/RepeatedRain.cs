using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Readings;

/// <summary>
/// Finds a rain gauge that is stuck on a value above zero. Steady drizzle in a coarse bucket repeats itself for hours,
/// so a run must be very long, or else hold much rain.
/// </summary>
internal sealed class RepeatedRain
{
    /// <summary>No shorter run is stuck.</summary>
    public const int FewestRepeats = 9;

    private const double LongRunHours = 12;
    private const double HeavyRunMillimetres = 50;

    private double _value;
    private long _count;
    private double _hours;
    private double _millimetres;

    /// <param name="value">As the gauge wrote it.</param>
    /// <returns>Whether the gauge is stuck.</returns>
    public bool Add(double value, RainInterval rain)
    {
        if (value != _value || value == 0)
        {
            _value = value;
            _count = 0;
            _hours = 0;
            _millimetres = 0;
        }

        _count++;
        _hours += (double)rain.Length / NodaConstants.MillisecondsPerHour;
        _millimetres += rain.Millimetres;
        return _count >= FewestRepeats && (_hours > LongRunHours || _millimetres > HeavyRunMillimetres);
    }

    public void Transfer(StateCodec codec)
    {
        codec.Transfer(ref _value);
        codec.Transfer(ref _count);
        codec.Transfer(ref _hours);
        codec.Transfer(ref _millimetres);
    }
}
