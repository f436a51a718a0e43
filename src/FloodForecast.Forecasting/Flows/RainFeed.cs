using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Flows;

/// <summary>
/// One rain gauge's recent rain as a reach sees it. Times are milliseconds since 1970, and lengths of time are
/// milliseconds.
/// </summary>
internal sealed class RainFeed(Gauge gauge)
{
    private readonly List<(long Start, long End, double Millimetres)> _intervals = [];
    private readonly ReportingInterval _interval = new();
    private long _newest = GaugeFeed.Never;

    public Gauge Gauge => gauge;

    /// <summary>The time to which its rain is known.</summary>
    public long Newest => _newest;

    /// <summary>The median of its last intervals. Zero until it has reported twice.</summary>
    public long UsualInterval => _interval.Usual;

    public StatePart Part() => new($"rain/{gauge.Id}", Version: 1, Transfer);

    /// <param name="reading">Later than any before.</param>
    public void Accept(Reading reading)
    {
        long end = reading.Time.ToUnixTimeMilliseconds();
        if (_newest != GaugeFeed.Never)
        {
            _interval.Add(end - _newest);
            _intervals.Add((Math.Max(_newest, end - UsualInterval), end, reading.Value));
        }

        _newest = end;
    }

    /// <summary>The rain between two times, mm. Null if none of that span was measured.</summary>
    public double? Between(long from, long to)
    {
        double? rain = null;
        foreach ((long start, long end, double millimetres) in _intervals)
        {
            long overlap = Math.Min(end, to) - Math.Max(start, from);
            if (overlap > 0)
            {
                rain = (rain ?? 0) + (millimetres * overlap / (end - start));
            }
        }

        return rain;
    }

    /// <summary>Drops the rain that no step after this time needs.</summary>
    public void ForgetBefore(long time)
    {
        while (_intervals.Count > 0 && _intervals[0].End <= time)
        {
            _intervals.RemoveAt(0);
        }
    }

    private void Transfer(StateCodec codec)
    {
        _interval.Transfer(codec);
        codec.Transfer(ref _newest);
        long count = _intervals.Count;
        codec.Transfer(ref count);
        System.Runtime.InteropServices.CollectionsMarshal.SetCount(_intervals, (int)count);
        for (int i = 0; i < count; i++)
        {
            (long start, long end, double millimetres) = _intervals[i];
            codec.Transfer(ref start);
            codec.Transfer(ref end);
            codec.Transfer(ref millimetres);
            _intervals[i] = (start, end, millimetres);
        }
    }
}
