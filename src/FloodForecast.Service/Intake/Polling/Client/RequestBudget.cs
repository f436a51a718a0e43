using FloodForecast.Formats.Sources;

namespace FloodForecast.Service.Intake.Polling.Client;

/// <summary>
/// The requests lately made to one service, and any pause that it has asked for. It outlives a reload. Its times are
/// counted from its making, so setting the clock changes nothing.
/// </summary>
internal sealed class RequestBudget(TimeProvider clock)
{
    private readonly long _made = clock.GetTimestamp();
    private readonly Queue<TimeSpan> _sent = [];
    private readonly Lock _lock = new();
    private TimeSpan _pausedUntil;

    private TimeSpan Elapsed => clock.GetElapsedTime(_made);

    /// <summary>Counts a request if one may be made now.</summary>
    /// <returns>Zero if it may, and otherwise how long to wait before asking again.</returns>
    public TimeSpan TryTake(RateLimit limit)
    {
        lock (_lock)
        {
            TimeSpan now = Elapsed;
            TimeSpan window = limit.Per.ToTimeSpan();
            while (_sent.TryPeek(out TimeSpan oldest) && now - oldest >= window)
            {
                _sent.Dequeue();
            }

            if (_pausedUntil > now)
            {
                return _pausedUntil - now;
            }

            if (_sent.Count >= limit.Requests)
            {
                return _sent.Peek() + window - now;
            }

            _sent.Enqueue(now);
            return TimeSpan.Zero;
        }
    }

    public void Pause(TimeSpan wait)
    {
        lock (_lock)
        {
            _pausedUntil = TimeSpan.FromTicks(Math.Max(_pausedUntil.Ticks, (Elapsed + wait).Ticks));
        }
    }
}
