using FloodForecast.Formats.Sources;

namespace FloodForecast.Service.Intake.Polling.Client;

/// <summary>
/// The requests lately made to one service, and any pause that it has asked for. It outlives a reload, and with a
/// file a restart. Its times are counted from its making, so setting the clock changes nothing.
/// </summary>
internal sealed class RequestBudget
{
    private readonly TimeProvider _clock;
    private readonly BudgetFile? _file;
    private readonly long _made;
    private readonly Queue<TimeSpan> _sent = [];
    private readonly Lock _lock = new();
    private TimeSpan _pausedUntil;

    public RequestBudget(TimeProvider clock, BudgetFile? file = null)
    {
        _clock = clock;
        _file = file;
        _made = clock.GetTimestamp();
        if (file?.Read() is { } saved)
        {
            Restore(saved);
        }
    }

    private TimeSpan Elapsed => _clock.GetElapsedTime(_made);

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
            Save();
            return TimeSpan.Zero;
        }
    }

    public void Pause(TimeSpan wait)
    {
        lock (_lock)
        {
            _pausedUntil = TimeSpan.FromTicks(Math.Max(_pausedUntil.Ticks, (Elapsed + wait).Ticks));
            Save();
        }
    }

    /// <summary>Times that show the clock to have been set back since are dropped, lest they stop a source.</summary>
    private void Restore(BudgetFile.Contents saved)
    {
        DateTimeOffset now = _clock.GetUtcNow();
        foreach (DateTimeOffset sent in saved.Sent?.Where(time => time <= now) ?? [])
        {
            _sent.Enqueue(sent - now);
        }

        TimeSpan pause = saved.PausedUntil - now;
        _pausedUntil = pause <= WebExchange.LongestRetryAfter ? pause : TimeSpan.Zero;
    }

    private void Save()
    {
        DateTimeOffset made = _clock.GetUtcNow() - Elapsed;
        DateTimeOffset pausedUntil = made + TimeSpan.FromTicks(Math.Max(_pausedUntil.Ticks, 0));
        _file?.Write(new BudgetFile.Contents([.. _sent.Select(sent => made + sent)], pausedUntil));
    }
}
