using FloodForecast.Forecasting.Reaches;

namespace FloodForecast.Forecasting.Readings;

/// <summary>
/// Holds back a reading that jumps until the next one confirms it, and drops it if that does not. So a spike never
/// reaches a forecast or an alert, and a flash flood reaches them one reading late.
/// </summary>
/// <param name="limit">The largest change between readings a quarter of an hour apart that needs no confirming, m.</param>
internal sealed class JumpFilter(double limit)
{
    /// <summary>For a gauge whose history has not been seen.</summary>
    public const double DefaultLimit = 0.5;

    private long _accepted;
    private long _lastTime;
    private double _last;
    private double _trend;
    private long _heldTime = GaugeFeed.Never;
    private double _held;

    /// <summary>The reading that awaits the next.</summary>
    public Reading? Held => _heldTime == GaugeFeed.Never ? null : new Reading(Instant.FromUnixTimeMilliseconds(_heldTime), _held);

    /// <summary>A first reading has nothing to be compared with, so nothing is sure until a second agrees.</summary>
    public bool IsSure => _accepted > 1;

    /// <param name="reading">Later than any before.</param>
    /// <returns>The readings that now count, in order, and whether they show that the very first was the wild one.</returns>
    public (Reading? Earlier, Reading? Present, bool DisownsFirst) Offer(Reading reading)
    {
        Reading? confirmed = Held is { } held && Math.Abs(reading.Value - held.Value) < Math.Abs(reading.Value - _last) ? held : null;
        bool disownsFirst = confirmed is not null && _accepted == 1;
        _heldTime = GaugeFeed.Never;
        if (confirmed is not null)
        {
            Accept(confirmed.Value);
        }

        // A steep rise is its own precedent, as far as it went last time.
        long time = reading.Time.ToUnixTimeMilliseconds();
        double allowed = limit * Math.Sqrt(Math.Max(1, (time - _lastTime) / 900_000.0));
        double change = reading.Value - _last;
        if (_accepted > 0 && (change > allowed + Math.Max(_trend, 0) || change < Math.Min(_trend, 0) - allowed))
        {
            (_heldTime, _held) = (time, reading.Value);
            return (confirmed, null, disownsFirst);
        }

        Accept(reading);
        return (confirmed, reading, disownsFirst);
    }

    public void Transfer(StateCodec codec)
    {
        codec.Transfer(ref _accepted);
        codec.Transfer(ref _lastTime);
        codec.Transfer(ref _last);
        codec.Transfer(ref _trend);
        codec.Transfer(ref _heldTime);
        codec.Transfer(ref _held);
    }

    private void Accept(Reading reading) =>
        (_trend, _lastTime, _last) = (_accepted++ == 0 ? 0 : reading.Value - _last, reading.Time.ToUnixTimeMilliseconds(), reading.Value);
}
