namespace FloodForecast.Forecasting.Forecasts;

/// <summary>The forecasts that came for one rain gauge, and which of them was in use at each time.</summary>
internal sealed class RainForecastHistory
{
    public static readonly RainForecastHistory Empty = new([]);

    private readonly List<RainForecast> _used = [];

    /// <param name="forecasts">In any order, save that those which arrived together are taken as listed.</param>
    public RainForecastHistory(IEnumerable<RainForecast> forecasts)
    {
        foreach (RainForecast forecast in forecasts.OrderBy(one => one.Arrived))
        {
            if (forecast.Supersedes(_used.LastOrDefault()))
            {
                _used.Add(forecast);
            }
        }
    }

    /// <summary>Those that came into use, in order of arrival.</summary>
    public IReadOnlyList<RainForecast> All => _used;

    /// <summary>The newest issue that had arrived by a time, stale or not. Null if none had.</summary>
    public RainForecast? At(Instant time)
    {
        int arrived = CountArrivedBy(time);
        return arrived > 0 ? _used[arrived - 1] : null;
    }

    /// <summary>The first to come into use after a time. Null if none does.</summary>
    public RainForecast? NextAfter(Instant time) => _used.ElementAtOrDefault(CountArrivedBy(time));

    private int CountArrivedBy(Instant time)
    {
        int arrived = 0;
        int end = _used.Count;
        while (arrived < end)
        {
            int middle = (arrived + end) / 2;
            if (_used[middle].Arrived <= time)
            {
                arrived = middle + 1;
            }
            else
            {
                end = middle;
            }
        }

        return arrived;
    }
}
