using System.Runtime.InteropServices;
using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Tests.Simulation.Daemon;

/// <summary>The readings that have arrived from one gauge, in order of their own times.</summary>
internal sealed class Journal
{
    private readonly List<(Instant Newest, Instant Arrived)> _deliveries = [];
    private readonly List<Reading> _readings = [];

    public Instant? Newest => _readings.Count > 0 ? _readings[^1].Time : null;

    public BorneOutReadings BorneOut { get; } = new();

    /// <summary>The newest reading of each delivery, and when it came.</summary>
    public IReadOnlyList<(Instant Newest, Instant Arrived)> Deliveries => _deliveries;

    /// <summary>Stores a reading, in place of any other for its time.</summary>
    /// <returns>False if it was there already.</returns>
    public bool Add(Reading reading, Instant now)
    {
        int count = CountThrough(reading.Time);
        if (count == 0 || _readings[count - 1].Time != reading.Time)
        {
            _readings.Insert(count, reading);
        }
        else if (_readings[count - 1] != reading)
        {
            _readings[count - 1] = reading;
        }
        else
        {
            return false;
        }

        if (reading.Time == Newest)
        {
            NoteDelivery(reading.Time, now);
        }

        return true;
    }

    public ReadingQueue Between(Instant after, Instant until)
    {
        int end = CountThrough(until);
        return new ReadingQueue(Slice(Math.Min(CountThrough(after), end), end));
    }

    public Reading[] Last(int count, Instant through)
    {
        int end = CountThrough(through);
        return BorneOut.MarkIn(Slice(Math.Max(0, end - count), end));
    }

    /// <summary>The <see cref="PresentStage.Recent"/> readings among those up to a time.</summary>
    public Reading[] Recent(Instant until)
    {
        Instant? LastOtherThan(double stage)
        {
            int index = _readings.FindLastIndex(one => one.Time <= until && one.Value != stage);
            return index < 0 ? null : _readings[index].Time;
        }

        return PresentStage.Recent((count, through) => Last(count, Instant.Min(until, through)), LastOtherThan);
    }

    private int CountThrough(Instant time)
    {
        int count = _readings.Count;
        while (count > 0 && _readings[count - 1].Time > time)
        {
            count--;
        }

        return count;
    }

    private Reading[] Slice(int first, int end) => CollectionsMarshal.AsSpan(_readings)[first..end].ToArray();

    private void NoteDelivery(Instant newest, Instant now)
    {
        if (_deliveries.Count > 0 && _deliveries[^1].Arrived == now)
        {
            _deliveries.RemoveAt(_deliveries.Count - 1);
        }

        _deliveries.Add((newest, now));
    }
}
