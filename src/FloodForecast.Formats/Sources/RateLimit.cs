namespace FloodForecast.Formats.Sources;

/// <summary>The most requests that a service allows in any span of one length.</summary>
internal readonly record struct RateLimit(int Requests, Duration Per)
{
    public static RateLimit Hourly(int requests) => new(requests, Duration.FromHours(1));
}
