using NodaTime.Text;

namespace FloodForecast.Formats.Sources;

/// <summary>Writes times for a query, in UTC. None has a fraction of a second, which some services refuse.</summary>
internal static class RequestTimes
{
    /// <summary>As <c>2026-03-01T06:00:00Z</c>.</summary>
    public static string WithZ(this Instant time) => InstantPattern.General.Format(time);

    /// <summary>As <c>2026-03-01T06:00:00+00:00</c>.</summary>
    public static string WithZeroOffset(this Instant time) => $"{time.WithZ().TrimEnd('Z')}+00:00";

    /// <summary>As <c>2026-03-01</c>.</summary>
    public static string DateAlone(this Instant time) => LocalDatePattern.Iso.Format(time.InUtc().Date);
}
