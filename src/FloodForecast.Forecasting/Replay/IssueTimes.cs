using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Replay;

/// <summary>
/// When a daemon would have issued each forecast of a reach. A step waits for its gauges and for the reaches above it,
/// but no longer than the reach's grace.
/// </summary>
internal sealed class IssueTimes
{
    private readonly Reach _reach;
    private readonly Duration _latency;
    private readonly Reading[][] _records;
    private readonly Lazy<Duration>[] _usualIntervals;
    private readonly IssueTimes[] _feeders;

    public IssueTimes(Reach reach, NetworkReplay network)
    {
        _reach = reach;
        _latency = network.Latency;
        _records = [.. reach.Sensors.Where(sensor => network.Stages.ContainsKey(sensor.Id)).Select(network.StagesOf)];
        _usualIntervals = [.. _records.Select(record => new Lazy<Duration>(() => record.UsualInterval()))];
        _feeders = [.. reach.Feeders.Values.Where(network.Holds).Select(feeder => new IssueTimes(feeder, network))];
    }

    /// <summary>When the forecast from a step's time is issued.</summary>
    public Instant Of(Instant step)
    {
        Instant ready = step;
        Instant? firstIn = null;
        for (int gauge = 0; gauge < _records.Length; gauge++)
        {
            Instant arrives = WaitForGaugeEnds(gauge, step);
            firstIn = Instant.Min(firstIn ?? arrives, arrives);
            ready = Instant.Max(ready, Instant.Min(arrives, GivenUpAt(gauge, step)));
        }

        // Giving up on every gauge brings no step forward.
        ready = Instant.Max(ready, firstIn ?? ready);

        foreach (IssueTimes feeder in _feeders)
        {
            StepGrid grid = feeder._reach.Grid;
            ready = Instant.Max(ready, feeder.Of(grid.TimeOf(grid.Floor(step))));
        }

        return Instant.Min(ready, step + _reach.Grace);
    }

    private Instant GivenUpAt(int gauge, Instant step)
    {
        int last = _records[gauge].IndexAt(step);
        return last < 0 ? Instant.MaxValue : _reach.GivesUpAt(_records[gauge][last].Time, _usualIntervals[gauge].Value);
    }

    private Instant WaitForGaugeEnds(int gauge, Instant step)
    {
        Reading[] record = _records[gauge];
        int last = record.IndexAt(step);
        bool isLastEnough = last >= 0 && Covers(gauge, record[last], step);
        int awaited = isLastEnough ? last : last + 1;
        return awaited < record.Length ? record[awaited].Time + _latency : Instant.MaxValue;
    }

    /// <summary>A step does not wait for a gauge whose next reading is not expected until after it.</summary>
    private bool Covers(int gauge, Reading reading, Instant step) =>
        reading.Time == step || reading.Time + _usualIntervals[gauge].Value > step;
}
