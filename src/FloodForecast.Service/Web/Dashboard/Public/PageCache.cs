using System.Collections.Concurrent;

namespace FloodForecast.Service.Web.Dashboard.Public;

/// <summary>
/// Keeps pages briefly, and draws only one at a time, so that a crowd costs the store no more than one visitor does.
/// Those who wait for a page hold no thread.
/// </summary>
internal sealed class PageCache(TimeProvider clock) : IDisposable
{
    public static readonly TimeSpan Life = TimeSpan.FromSeconds(15);

    private readonly ConcurrentDictionary<string, Entry> _pages = new();
    private readonly SemaphoreSlim _drawing = new(1);

    /// <param name="key">One of a bounded set, since no page is ever dropped.</param>
    public async Task<byte[]> GetAsync(string key, Func<byte[]> draw)
    {
        if (Fresh(key) is { } kept)
        {
            return kept;
        }

        await _drawing.WaitAsync();
        try
        {
            return Fresh(key) ?? Keep(key, draw());
        }
        finally
        {
            _drawing.Release();
        }
    }

    public void Dispose() => _drawing.Dispose();

    private byte[]? Fresh(string key) =>
        _pages.TryGetValue(key, out Entry? entry) && clock.GetElapsedTime(entry.Timestamp) < Life ? entry.Page : null;

    private byte[] Keep(string key, byte[] page)
    {
        _pages[key] = new Entry(page, clock.GetTimestamp());
        return page;
    }

    private sealed record Entry(byte[] Page, long Timestamp);
}
