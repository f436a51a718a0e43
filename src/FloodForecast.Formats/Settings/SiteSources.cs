using FloodForecast.Formats.Sources;

namespace FloodForecast.Formats.Settings;

/// <summary>The web services that a configuration uses.</summary>
/// <param name="Settings">What is set under <c>sources</c>, by each provider's key.</param>
/// <param name="Stations">Where each polled gauge's readings come from, by the gauge's id.</param>
/// <param name="RainForecasts">Where each rain gauge's forecasts are fetched from, by the gauge's id.</param>
internal sealed record SiteSources(
    IReadOnlyDictionary<string, SourceSettings> Settings,
    IReadOnlyDictionary<string, Station> Stations,
    IReadOnlyDictionary<string, RainForecastProvider> RainForecasts
)
{
    public static readonly SiteSources None = new(
        new Dictionary<string, SourceSettings>(),
        new Dictionary<string, Station>(),
        new Dictionary<string, RainForecastProvider>()
    );

    /// <summary>The providers that some gauge uses.</summary>
    public IEnumerable<Provider> InUse =>
        Stations.Values.Select(station => station.Provider).Concat<Provider>(RainForecasts.Values).Distinct();

    /// <summary>The <see cref="Station.Service"/> of each station, and the key of each forecaster of rain.</summary>
    public IEnumerable<string> Services =>
        Stations.Values.Select(station => station.Service).Union(RainForecasts.Values.Select(one => one.Key));

    /// <summary>The lines to show wherever the data is shown.</summary>
    public IReadOnlyList<string> Credits => [.. InUse.Select(CreditOf).Where(credit => credit.Length > 0).Distinct()];

    public string CreditOf(Provider provider) => Settings.GetValueOrDefault(provider.Key)?.Credit ?? provider.Credit;
}
