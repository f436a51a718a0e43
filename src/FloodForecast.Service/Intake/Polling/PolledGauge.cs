using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Sources;

namespace FloodForecast.Service.Intake.Polling;

/// <summary>A gauge whose readings are fetched.</summary>
/// <param name="ReviewSpan">How far back a first poll goes, and how far back revisions are looked for.</param>
internal sealed record PolledGauge(Gauge Gauge, Station Station, PollState State, Duration ReviewSpan)
{
    public string Id => Gauge.Id;

    public PolledFeed Feed => Gauge.Feed!;
}
