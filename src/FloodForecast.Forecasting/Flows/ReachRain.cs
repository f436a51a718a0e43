using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Flows;

/// <summary>The rain that has fallen at a reach's rain gauges, step by step.</summary>
internal sealed class ReachRain(IReadOnlyList<Gauge> gauges, StepGrid grid)
{
    /// <summary>A step stays open to a gauge's late rain for this long.</summary>
    private const long LongestWait = 6 * NodaConstants.MillisecondsPerHour;

    /// <summary>In the order of <see cref="Reach.Rain"/>.</summary>
    public RainFeed[] Feeds { get; } = [.. gauges.Select(gauge => new RainFeed(gauge))];

    public IEnumerable<StatePart> Parts() => Feeds.Select(feed => feed.Part());

    /// <summary>Uses up each gauge's readings to a time.</summary>
    public void Accept(ReadOnlySpan<ReadingQueue> readings, Instant until)
    {
        for (int i = 0; i < Feeds.Length; i++)
        {
            while (readings[i].Peek?.Time <= until)
            {
                Feeds[i].Accept(readings[i].Take());
            }
        }
    }

    /// <summary>Whether any gauge has reported lately enough for the reach to go on stepping.</summary>
    public bool IsLiveAt(long step)
    {
        foreach (RainFeed feed in Feeds)
        {
            if (IsAwaited(feed, step))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The last step, up to the present one, whose rain no later reading can change.</summary>
    public long SettledStep(long present)
    {
        long settled = present;
        foreach (RainFeed feed in Feeds)
        {
            if (IsAwaited(feed, present))
            {
                settled = Math.Min(settled, grid.Floor(feed.Newest));
            }
        }

        return settled;
    }

    /// <summary>Writes each gauge's rain in a step, mm. The others' mean stands in for a gauge that has none.</summary>
    /// <returns>False if no gauge measured it.</returns>
    public bool FillStep(long step, Span<double> millimetres)
    {
        long end = step * grid.Milliseconds;
        double sum = 0;
        int measured = 0;
        for (int i = 0; i < Feeds.Length; i++)
        {
            double? rain = Feeds[i].Between(end - grid.Milliseconds, end);
            millimetres[i] = rain ?? double.NaN;
            sum += rain ?? 0;
            measured += rain is null ? 0 : 1;
        }

        millimetres.Replace(double.NaN, sum / Math.Max(1, measured));
        return measured > 0;
    }

    /// <summary>Drops the rain that no step after this one needs.</summary>
    public void ForgetThrough(long step)
    {
        foreach (RainFeed feed in Feeds)
        {
            feed.ForgetBefore(step * grid.Milliseconds);
        }
    }

    private bool IsAwaited(RainFeed feed, long step) => (step * grid.Milliseconds) - feed.Newest <= LongestWait;
}
