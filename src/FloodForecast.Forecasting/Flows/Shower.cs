using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Flows;

/// <summary>
/// What a rain gauge has caught since it was last dry for some hours. A blocked funnel still lets a trickle through, so
/// only a shower shows that a gauge is sound.
/// </summary>
internal sealed class Shower
{
    private const double LeastMillimetres = 1;
    private const long LongestPause = 3 * NodaConstants.MillisecondsPerHour;

    private double _millimetres;
    private long _lastWet = GaugeFeed.Never;

    public bool IsMoreThanTrickle => _millimetres >= LeastMillimetres;

    /// <param name="time">In milliseconds since 1970.</param>
    public void Add(double millimetres, long time)
    {
        if (millimetres > 0)
        {
            _millimetres = millimetres + (time - _lastWet <= LongestPause ? _millimetres : 0);
            _lastWet = time;
        }
    }

    public void Transfer(StateCodec codec)
    {
        codec.Transfer(ref _millimetres);
        codec.Transfer(ref _lastWet);
    }
}
