using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Replay;

/// <summary>
/// The evidence at one gauge as a replay goes forward: the readings that have arrived, and the forecast.
/// </summary>
internal sealed class ReplayedEvidence
{
    private readonly Reach? _reach;

    // In each of these arrays, the reach's inputs come first and the gauge itself is last.
    private readonly Gauge[] _gauges;
    private readonly ArrivingReadings[] _readings;
    private readonly GoodReadings[] _good;
    private readonly ArrivingPair?[] _pairs;

    /// <param name="reach">The reach that forecasts the gauge, if any does.</param>
    public ReplayedEvidence(Gauge gauge, Reach? reach, NetworkReplay network)
    {
        _reach = reach;
        _gauges = [.. reach?.Drivers ?? [], gauge];
        _readings = [.. _gauges.Select(one => new ArrivingReadings(network.Stages[one.Id], network.Latency))];
        _good = [.. _gauges.Select(one => GoodReadings.Among(Array.Empty<Reading>(), one.LimitsIn(reach)))];
        _pairs = [.. _gauges.Select(one => ArrivingPair.Of(one, one.LimitsIn(reach), network))];
    }

    /// <summary>The gauge's own readings.</summary>
    public ArrivingReadings Own => _readings[^1];

    public Forecast? LatestForecast { get; private set; }

    /// <summary>The forecasts of the other reaches that read the gauge, any of which may doubt it.</summary>
    public IReadOnlyList<ArrivingForecasts> Others { get; set; } = [];

    /// <summary>Takes in the next forecast of the gauge's own reach.</summary>
    public void Add(Forecast forecast)
    {
        LatestForecast = forecast;
        if (forecast.BorneOut is { } reading)
        {
            Own.BearOut(reading);
            _pairs[^1]?.BearOut(reading);
        }
    }

    /// <summary>The evidence at a time, which must be no earlier than the one asked for last.</summary>
    public Evidence At(Instant now)
    {
        for (int i = 0; i < _gauges.Length; i++)
        {
            if (_readings[i].ReceiveUntil(now))
            {
                _good[i] = GoodReadings.Among(_readings[i].Recent(since: _good[i].Newest), _gauges[i].LimitsIn(_reach));
            }

            _good[i] = _pairs[i]?.At(now).Choose(ReachesAt(now)) ?? _good[i];
        }

        var evidence = Evidence.OfReadings(_good[^1], now);
        if (_reach is not null)
        {
            evidence = evidence.With(new ReachForecast(_reach, LatestForecast), inputs: _good[..^1]);
        }

        return evidence.CheckedBy(Others.Select(other => other.At(now)), _gauges[^1].Id);
    }

    /// <summary>The first time after another at which a reading arrives or one goes stale.</summary>
    public Instant NextChangeAfter(Instant time)
    {
        var next = new NextTime(time);
        for (int i = 0; i < _gauges.Length; i++)
        {
            next.Consider(_readings[i].NextArrival);
            next.Consider(_pairs[i]?.NextArrival);
            next.Consider(_good[i].FreshUntil + InMemoryAlerts.Round);
        }

        next.Consider(_good[^1].Newest + GoodReadings.OldestCredible + InMemoryAlerts.Round);
        foreach (ArrivingForecasts other in Others)
        {
            next.Consider(other.NextArrival);
        }

        return next.Earliest;
    }

    private ReachForecast[] ReachesAt(Instant now)
    {
        ReachForecast[] others = [.. Others.Select(other => other.At(now))];
        return _reach is null ? others : [new ReachForecast(_reach, LatestForecast), .. others];
    }
}
