namespace FloodForecast.Forecasting.Readings;

/// <summary>One gauge's readings that an engine has yet to use.</summary>
/// <param name="readings">In order of time, one for each time.</param>
internal sealed class ReadingQueue(ArraySegment<Reading> readings)
{
    private ArraySegment<Reading> _waiting = readings;

    public Reading? Peek => _waiting.Count > 0 ? _waiting[0] : null;

    public Reading Take()
    {
        Reading reading = _waiting[0];
        _waiting = _waiting[1..];
        return reading;
    }

    /// <summary>A queue of its own, with those that wait here up to a time.</summary>
    public ReadingQueue Through(Instant time)
    {
        int count = 0;
        while (count < _waiting.Count && _waiting[count].Time <= time)
        {
            count++;
        }

        return new ReadingQueue(_waiting[..count]);
    }
}
