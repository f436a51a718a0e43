using FloodForecast.Cli.Commands.Fetching;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Sources;

namespace FloodForecast.Cli.Commands.Starting;

/// <summary>All that goes into a first configuration.</summary>
/// <param name="Path">The configuration's file.</param>
/// <param name="Reaches">Each after those that feed it. With none, levels are only watched.</param>
internal sealed record NewSite(string Path, IReadOnlyList<NewGauge> Gauges, IReadOnlyList<Reach> Reaches)
{
    public required DisplayUnits Units { get; init; }

    /// <summary>Null if neither a station nor the user names one.</summary>
    public required DateTimeZone? Zone { get; init; }

    public required IReadOnlyList<ServiceSetting> Services { get; init; }

    /// <summary>Null if the user chose none.</summary>
    public required RainForecastProvider? RainForecasts { get; init; }

    /// <summary>
    /// The gauges that people would be warned of: those that are forecast, or else all of the river's.
    /// </summary>
    public IEnumerable<NewGauge> Watched =>
        Reaches.Count > 0 ? Reaches.Select(reach => GaugeOf(reach.Downstream)) : Gauges.Where(one => !one.Gauge.IsRain);

    public IEnumerable<NewGauge> RainGauges => Gauges.Where(one => one.Gauge.IsRain);

    /// <summary>The providers that the daemon will ask.</summary>
    public IEnumerable<Provider> Providers =>
        Gauges
            .SelectMany(one => new Provider?[] { one.Column?.Station.Provider, RainForecastsFor(one) })
            .OfType<Provider>()
            .Distinct();

    /// <summary>The settings of those providers.</summary>
    public IEnumerable<ServiceSetting> ServicesInUse => Services.Where(setting => Providers.Contains(setting.Provider));

    public NewGauge GaugeOf(Gauge gauge) => Gauges.First(one => one.Id == gauge.Id);

    /// <summary>A weather service needs a position, which a gauge from a file lacks.</summary>
    public RainForecastProvider? RainForecastsFor(NewGauge one) =>
        one.Gauge is { IsRain: true, Position: not null } ? RainForecasts : null;

    /// <summary>Relative to the configuration, and named as <c>calibrate --basin</c> would name it.</summary>
    public string ModelFileOf(Reach reach) =>
        $"{System.IO.Path.GetFileNameWithoutExtension(Path)}.{reach.Downstream.Id}.model.json";
}
