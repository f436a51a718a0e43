using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Calibration;

/// <summary>What to calibrate. Calibration chooses the step, horizon and error model if they are left null.</summary>
/// <param name="Records">The history of each upstream gauge, of each below, and last of the downstream one.</param>
internal sealed record CalibrationRequest(string ReachId, IReadOnlyList<GaugeRecord> Records)
{
    /// <summary>How many of the <see cref="Records"/>, just before the last, are of gauges below.</summary>
    public int BelowCount { get; init; }

    public IReadOnlyList<RainRecord> Rain { get; init; } = [];

    /// <summary>
    /// Whether the upstream gauges are known to be on the river, so that none is dropped as unhelpful.
    /// </summary>
    public bool KeepsUpstream { get; init; }

    public Duration? Step { get; init; }

    public Duration? Horizon { get; init; }

    public RoutingMethod Method { get; init; } = RoutingMethod.Vpms;

    public ErrorModelKind? ErrorModel { get; init; }

    /// <summary>How far ahead another reach forecasts the inflow, which lengthens the useful lead by as much.</summary>
    public Duration? KnownAhead { get; init; }

    /// <summary>The surveyed channel below the first upstream gauge, if there is one.</summary>
    public ChannelReach? Channel { get; init; }

    public IReadOnlyList<Gauge> Upstream => [.. Records.SkipLast(BelowCount + 1).Select(record => record.Gauge)];

    public IReadOnlyList<Gauge> Below => [.. Records.SkipLast(1).TakeLast(BelowCount).Select(record => record.Gauge)];

    public Gauge Downstream => Records[^1].Gauge;

    /// <summary>Whether all that it forecasts from comes down the river.</summary>
    public bool IsRoutingAlone => Upstream.Count > 0 && BelowCount == 0 && Rain.Count == 0;

    /// <summary>The same request with only some of its inputs.</summary>
    public CalibrationRequest With(IReadOnlyCollection<Gauge> inputs) =>
        this with
        {
            Records = [.. Records.SkipLast(1).Where(record => inputs.Contains(record.Gauge)), Records[^1]],
            BelowCount = Below.Count(inputs.Contains),
            Rain = [.. Rain.Where(rain => inputs.Contains(rain.Gauge))],
        };

    /// <summary>Each rain gauge's readings up to a time.</summary>
    public Reading[][] RainUntil(Instant time) =>
        [.. Rain.Select(rain => rain.Readings[..(rain.Readings.IndexAt(time) + 1)])];
}
