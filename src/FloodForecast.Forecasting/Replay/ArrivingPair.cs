using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Replay;

/// <summary>The records of a gauge and its backup, as a daemon would come to know them.</summary>
internal sealed class ArrivingPair(Gauge gauge, GaugeLimits limits, NetworkReplay network)
{
    private readonly ArrivingReadings _own = new(network.StagesOf(gauge), network.Latency);
    private readonly ArrivingReadings _spare = new(network.StagesOf(gauge.Backup!), network.Latency);
    private PairedReadings _readings = new(gauge, limits, own: [], spare: []);

    public Instant NextArrival => Instant.Min(_own.NextArrival, _spare.NextArrival);

    /// <summary>Null if the gauge has no backup.</summary>
    public static ArrivingPair? Of(Gauge gauge, GaugeLimits limits, NetworkReplay network) =>
        gauge.Backup is null ? null : new ArrivingPair(gauge, limits, network);

    public void BearOut(Reading reading) => _own.BearOut(reading);

    /// <param name="now">No earlier than the time asked for last.</param>
    public PairedReadings At(Instant now)
    {
        bool ownHasNews = _own.ReceiveUntil(now);
        bool spareHasNews = _spare.ReceiveUntil(now);
        if (ownHasNews || spareHasNews)
        {
            _readings = new PairedReadings(gauge, limits, _own.Recent(), _spare.Recent());
        }

        return _readings;
    }
}
