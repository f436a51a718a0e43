using FloodForecast.Forecasting;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Sources.Providers;

/// <summary>Every provider, and how a user names one or a station of one.</summary>
internal static class KnownProviders
{
    public static readonly AnyAddress AnyAddress = new();

    public static readonly IReadOnlyList<Provider> All =
    [
        new Usgs(),
        Nwps.Service,
        new EnvironmentAgency(),
        new PegelOnline(),
        new HubEau(),
        new Kiwis(KiwisHost.Sepa),
        new Kiwis(KiwisHost.Bom),
        new Kiwis(KiwisHost.Vmm),
        new Kiwis(KiwisHost.Hic),
        new Kiwis(KiwisHost.Any),
        new GeoMet(),
        new NoaaTides(predicts: false),
        new NoaaTides(predicts: true),
        new OpenMeteo(),
        new MetNorway(),
        // It stays last, since lists of providers are shown in this order.
        AnyAddress,
    ];

    /// <summary>Those whose stations are named as <c>provider:id</c>.</summary>
    public static IEnumerable<StationProvider> OfStations => All.OfType<StationProvider>().Except([AnyAddress]);

    public static IEnumerable<RainForecastProvider> OfRainForecasts => All.OfType<RainForecastProvider>();

    /// <summary>Whether text is meant as a station, rightly written or not. A Windows drive is no provider.</summary>
    public static bool LooksLikeStation(string text)
    {
        int colon = text.IndexOf(':', StringComparison.Ordinal);
        return colon > 1 && text[..colon].All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_');
    }

    /// <summary>Reads <c>usgs:02335450</c> or a web address. Either may end in <c>#</c> and a series' id.</summary>
    /// <exception cref="FormatException">It is neither. The message is a clause with no full stop.</exception>
    public static Station ParseStation(string text)
    {
        string[] parts = text.Split('#', 2, StringSplitOptions.TrimEntries);
        string? series = parts is [_, { Length: > 0 } chosen] ? chosen : null;
        if (Station.IsWebAddress(parts[0]))
        {
            return new Station(AnyAddress, AnyAddress.CheckedId(parts[0])) { Series = series };
        }

        if (parts[0].Split(':', 2, StringSplitOptions.TrimEntries) is not [var key, { Length: > 0 } id])
        {
            throw new FormatException(
                $"{text.Quoted()} is not a source. Write a provider and a station, as in usgs:02335450, "
                    + "or an address that starts with https://"
            );
        }

        StationProvider provider = Suggestion.Choose(key, OfStations, one => one.Key, "a provider of readings");
        return new Station(provider, provider.CheckedId(id)) { Series = series };
    }
}
