using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Replay;

/// <summary>One gauge's record as a daemon would come to know it, with each reading arriving after a latency.</summary>
/// <param name="record">In order of time.</param>
internal sealed class ArrivingReadings(Reading[] record, Duration latency)
{
    private readonly BorneOutReadings _borneOut = new();
    private bool _isNewlyBorneOut;

    /// <summary>How many of the record's readings have arrived.</summary>
    public int Count { get; private set; }

    /// <summary>When the next reading arrives, or the end of time if none is left.</summary>
    public Instant NextArrival => Count < record.Length ? record[Count].Time + latency : Instant.MaxValue;

    /// <summary>Takes in the readings that have arrived by a time, and says whether anything is new.</summary>
    public bool ReceiveUntil(Instant now)
    {
        int before = Count;
        while (NextArrival <= now)
        {
            Count++;
        }

        bool hasNews = Count > before || _isNewlyBorneOut;
        _isNewlyBorneOut = false;
        return hasNews;
    }

    public void BearOut(Reading reading)
    {
        _borneOut.Add(reading);
        _isNewlyBorneOut = true;
    }

    /// <summary>The readings that have arrived, from an index in the record on.</summary>
    public Reading[] From(int index) => record[Math.Max(0, index)..Count];

    /// <summary>The <see cref="PresentStage.Recent"/> readings among those that have arrived.</summary>
    /// <param name="since">A time that they must reach back to, if there is one.</param>
    public Reading[] Recent(Instant? since = null) => PresentStage.Recent(Last, LastTimeOtherThan).BackTo(since, Last);

    private Reading[] Last(int count, Instant through)
    {
        int end = through == Instant.MaxValue ? Count : Math.Min(Count, record.IndexAt(through) + 1);
        return _borneOut.MarkIn(record[Math.Max(0, end - count)..end]);
    }

    private Instant? LastTimeOtherThan(double stage)
    {
        int index = Array.FindLastIndex(record, Count - 1, reading => reading.Value != stage);
        return index >= 0 ? record[index].Time : null;
    }
}
