using Microsoft.Extensions.Time.Testing;

namespace FloodForecast.Service.Tests.Pipeline;

/// <summary>A clock that can be set wrong, while time itself goes on as before.</summary>
internal sealed class SettableClock(DateTimeOffset start) : FakeTimeProvider(start)
{
    public Duration Error { get; set; }

    public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + Error.ToTimeSpan();

    public override long GetTimestamp() => base.GetUtcNow().UtcTicks;
}
