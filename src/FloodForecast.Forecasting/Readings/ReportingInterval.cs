using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Readings;

/// <summary>How often a gauge usually reports, judged from its last few intervals. All are in milliseconds.</summary>
internal sealed class ReportingInterval
{
    private const int Remembered = 5;
    private const long Longest = NodaConstants.MillisecondsPerDay;

    private readonly double[] _recent = new double[Remembered];
    private long _seen;
    private long _usual;

    /// <summary>The median of the last intervals, and at most a day. Zero until there is one.</summary>
    public long Usual => _usual;

    public void Add(long interval)
    {
        _recent[_seen % Remembered] = interval;
        _seen++;

        Span<double> sorted = stackalloc double[(int)Math.Min(_seen, Remembered)];
        _recent.AsSpan(0, sorted.Length).CopyTo(sorted);
        sorted.Sort();
        long median = (long)sorted[(sorted.Length - 1) / 2];
        _usual = Math.Min(median, Longest);
    }

    public void Transfer(StateCodec codec)
    {
        codec.Transfer(_recent);
        codec.Transfer(ref _seen);
        codec.Transfer(ref _usual);
    }
}
