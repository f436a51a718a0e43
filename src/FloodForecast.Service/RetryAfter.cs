using System.Net.Http.Headers;

namespace FloodForecast.Service;

/// <summary>Reads HTTP's Retry-After header, which holds seconds or a date (RFC 9110, 10.2.3).</summary>
internal static class RetryAfter
{
    /// <summary>A server that asks for no wait at all is still not hammered.</summary>
    private static readonly TimeSpan Shortest = TimeSpan.FromSeconds(1);

    /// <summary>One mistaken answer must not keep back the warnings of a whole flood.</summary>
    private static readonly TimeSpan Longest = TimeSpan.FromMinutes(15);

    /// <summary>The wait that an answer asks for, or null if it asks for none that can be read.</summary>
    public static TimeSpan? Of(HttpResponseHeaders headers, TimeProvider clock, TimeSpan? longest = null)
    {
        // A date is by the server's clock, which may not agree with ours.
        DateTimeOffset now = headers.Date ?? clock.GetUtcNow();
        TimeSpan? asked = headers.RetryAfter?.Delta ?? (headers.RetryAfter?.Date - now);
        return asked is { } wait ? Bounded(wait, longest ?? Longest) : null;
    }

    /// <summary>A wait that a service asks for in some other way, within the same bounds.</summary>
    public static TimeSpan Bounded(TimeSpan wait) => Bounded(wait, Longest);

    private static TimeSpan Bounded(TimeSpan wait, TimeSpan longest) =>
        new(Math.Clamp(wait.Ticks, Shortest.Ticks, longest.Ticks));
}
