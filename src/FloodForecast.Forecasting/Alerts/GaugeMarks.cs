using FloodForecast.Forecasting.Basin;

namespace FloodForecast.Forecasting.Alerts;

/// <summary>What a gauge can be known by once its id has been changed. It is stored as JSON.</summary>
internal sealed record GaugeMarks(string Topic, string Name)
{
    public static GaugeMarks Of(Gauge gauge) => new(gauge.Origin, gauge.Name);
}
