using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Readings;

/// <summary>
/// Turns a running total into amounts, with no look-ahead. It needs no word of when the counter is reset or where it
/// rolls over. Totals are in millimetres, and times in milliseconds since 1970.
/// </summary>
internal sealed class RainCounter
{
    /// <summary>Wind and warmth move a weighing gauge's total by up to this much, mm.</summary>
    private const double Jitter = 1;

    /// <summary>What a counter shows just after a fall is rain if it is no more than this, mm...</summary>
    private const double MostAfterReset = 10;

    /// <summary>...or than this many times the amount before, so that a reset in a storm loses nothing.</summary>
    private const double StormGrowth = 3;

    /// <summary>A fall was a glitch if the counter is back within this many readings.</summary>
    private const int LongestGlitch = 3;

    /// <summary>Later, only a return to within this share of a large total is no coincidence.</summary>
    private const double ShareOfLateReturn = 0.1;
    private const double LargeTotal = 20;

    private const double None = -1;

    /// <summary>
    /// The highest total since the last reset, so that jitter is not counted each time that it rises.
    /// </summary>
    private double _total = None;
    private long _time;
    private double _lastAmount;

    /// <summary>The total before the last fall, until rain is counted on top of that fall.</summary>
    private double _beforeFall = None;
    private long _readingsSinceFall;

    /// <summary>The last reading, if it leapt further than rain can.</summary>
    private double _leap = None;

    public bool HasStarted => _total != None;

    /// <summary>Forgets the total, as when readings of another form have come between.</summary>
    public void Stop()
    {
        _total = None;
        _beforeFall = None;
        _leap = None;
    }

    /// <param name="total">Zero or more.</param>
    public RainVerdict Offer(long time, double total)
    {
        if (!HasStarted)
        {
            return StartFrom(time, total, ReadingFlag.Ok);
        }

        _readingsSinceFall++;
        if (HasComeBack(total))
        {
            _total = _beforeFall;
            _beforeFall = None;
        }
        else if (CarriesOnFromLeap(total))
        {
            return StartFrom(time, total, ReadingFlag.Ok);
        }

        _leap = None;
        return HasFallen(total) ? Fall(time, total) : Rise(time, total);
    }

    public void Transfer(StateCodec codec)
    {
        codec.Transfer(ref _total);
        codec.Transfer(ref _time);
        codec.Transfer(ref _lastAmount);
        codec.Transfer(ref _beforeFall);
        codec.Transfer(ref _readingsSinceFall);
        codec.Transfer(ref _leap);
    }

    private bool HasComeBack(double total)
    {
        if (_beforeFall == None || !IsNearer(total, _beforeFall, than: _total) || total < _beforeFall - Jitter)
        {
            return false;
        }

        double gain = total - _beforeFall;
        if (_readingsSinceFall <= LongestGlitch)
        {
            return gain < _beforeFall;
        }

        return _beforeFall >= LargeTotal && gain <= ShareOfLateReturn * _beforeFall;
    }

    /// <summary>Two readings that agree on an impossible total show a counter that was set, or replaced.</summary>
    private bool CarriesOnFromLeap(double total) => _leap != None && IsNearer(total, _leap, than: _total);

    private static bool IsNearer(double total, double to, double than) => Math.Abs(total - to) < Math.Abs(total - than);

    /// <summary>A small total that is reset falls no further than jitter does, but loses most of itself.</summary>
    private bool HasFallen(double total) => total < _total - Jitter || total < _total / 2;

    private RainVerdict Fall(long time, double total)
    {
        _beforeFall = _total;
        _readingsSinceFall = 0;
        bool isRain = total <= Math.Max(MostAfterReset, StormGrowth * _lastAmount);
        if (!isRain || !RainLimit.IsPossible(total, time - _time))
        {
            return StartFrom(time, total, ReadingFlag.Spike);
        }

        _total = total;
        return Count(time, total);
    }

    private RainVerdict Rise(long time, double total)
    {
        double amount = Math.Max(0, total - _total);
        if (!RainLimit.IsPossible(amount, time - _time))
        {
            _leap = total;
            return new RainVerdict(ReadingFlag.Range);
        }

        if (amount > 0)
        {
            _total = total;
            _beforeFall = None;
        }

        return Count(time, amount);
    }

    private RainVerdict Count(long time, double amount)
    {
        var interval = new RainInterval(_time, time, Math.Round(amount, Reading.Decimals));
        _time = time;
        _lastAmount = amount;
        return new RainVerdict(ReadingFlag.Ok, interval);
    }

    private RainVerdict StartFrom(long time, double total, ReadingFlag flag)
    {
        _total = total;
        _time = time;
        _leap = None;
        return new RainVerdict(flag);
    }
}
