using System.Collections.Concurrent;

namespace FloodForecast.Service.Web.Dashboard.GaugeDetail;

/// <summary>Keeps the parts of gauges' pages that read a long record, since a browser asks every two seconds.</summary>
internal sealed class GaugePageCache
{
    private readonly ConcurrentDictionary<(Type Part, string Key), Entry> _entries = [];

    /// <param name="key">Everything that the part depends on, other than the passing of time.</param>
    public T Get<T>(string key, Instant now, Duration lifetime, Func<T> read)
        where T : notnull
    {
        foreach (var stale in _entries.Where(entry => !entry.Value.Valid.Contains(now)))
        {
            _entries.TryRemove(stale);
        }

        // A request that began a moment before the one that read the part may use it too.
        var valid = new Interval(now - lifetime, now + lifetime);
        return (T)_entries.GetOrAdd((typeof(T), key), _ => new Entry(read(), valid)).Part;
    }

    private sealed record Entry(object Part, Interval Valid);
}
