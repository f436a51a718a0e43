using System.Security.Cryptography;
using System.Text;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Configuration.Connections;
using FloodForecast.Formats.Configuration.Yaml;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Sources;
using FloodForecast.Formats.Sources.Providers;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Configuration.Sources;

/// <summary>Reads each gauge's <c>source</c> and <c>forecast_source</c>, and gathers them.</summary>
internal sealed class GaugeSourceReader(ConnectionReader connections, Setting? providersSection)
{
    public const string Key = "source";

    private const string ForecastKey = "forecast_source";

    /// <summary>These say how to read a logger's message, and a service's values are finished ones.</summary>
    private static readonly string[] KeysOfLoggers =
    [
        "topic",
        "payload",
        "device",
        "scale",
        "offset",
        "sensor_height",
        "tip",
    ];

    private readonly Dictionary<string, SourceSettings> _settings = new ProvidersReader(connections).Read(
        providersSection
    );

    private readonly Dictionary<string, Station> _stations = [];
    private readonly Dictionary<string, RainForecastProvider> _rainForecasts = [];

    public SiteSources Sources => new(_settings, _stations, _rainForecasts);

    /// <param name="gauge">With all its other keys read.</param>
    public Gauge AddTo(Gauge gauge, SettingMap map) => WithForecastSource(WithSource(gauge, map), map);

    private static void RefuseKeysOfLoggers(Gauge gauge, SettingMap map, Station station)
    {
        IEnumerable<string> keys = station.IsAddress ? KeysOfLoggers : [.. KeysOfLoggers, "reports"];
        foreach (string key in keys.Where(key => map.Owner.Node.Find(key) is not null))
        {
            map[key]?.Mistake($"this is for a logger's messages. Leave out either this or '{Key}'");
        }

        if (gauge is { Measures: Measure.Stage, Sensor.DischargePerUnit: not null })
        {
            map["unit"]?.Mistake("to fetch discharge in place of stage, say 'measures: discharge'");
        }
    }

    /// <summary>
    /// A level of 9 feet that is read as 9 metres never warns. A gauge with units is checked already.
    /// </summary>
    private static void WarnOfLevelsInFeet(Gauge gauge, SettingMap map, StationProvider provider)
    {
        static bool IsBare(YamlNode level) =>
            (level.Find("stage") ?? level).Text is { } text && !Quantities.HasUnit(text);

        bool isInDoubt = provider.IsInFeet && gauge.Measures == Measure.Stage && gauge.Units != DisplayUnits.Feet;
        if (
            isInDoubt
            && !map.Has("unit")
            && map["levels"] is { } levels
            && (levels.Node.Entries ?? []).Any(entry => IsBare(entry.Value))
        )
        {
            levels.Warn(
                $"a bare number is in metres, though {provider.Name} gives feet. Give its unit, as in 12ft or 3.6m"
            );
        }
    }

    /// <summary>It is stored, and an address may hold a key.</summary>
    private static string IdentityOf(Station station, Measure measure) =>
        "source " + Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{station.Written} {measure}")));

    private static string ParseUnit(string text) =>
        Units.IsKnown(text) || Units.Rain.ContainsKey(text) || Units.RainRate.ContainsKey(text)
            ? text
            : throw new FormatException("expected a unit such as m, cm, ft, m3/s, cfs or mm");

    private static SecretHeader ParseHeader(string text)
    {
        bool IsOfName(char letter) => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_';

        return
            text.Split(':', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } name, var value]
            && name.All(IsOfName)
            ? new SecretHeader(name, ProvidersReader.HeaderText(value))
            : throw new FormatException("expected a name and a value in quotes, such as \"X-Api-Key: ${KEY}\"");
    }

    private Gauge WithSource(Gauge gauge, SettingMap map)
    {
        if (map[Key] is not { } setting)
        {
            return gauge;
        }

        Written written = setting.Node.IsMap ? setting.Map(ReadKeys) : new Written(setting.Read(ParseStation));
        if (written.Station is not { } station)
        {
            return gauge;
        }

        RefuseKeysOfLoggers(gauge, map, station);
        RequireSettings(station.Provider, setting);
        WarnOfLevelsInFeet(gauge, map, station.Provider);
        _stations[gauge.Id] = station.IsAddress
            ? station with
            {
                Unit = station.Unit ?? map.Owner.Node.Find("unit")?.Text,
                GaugeZone = gauge.ClockZone,
            }
            : station;

        var feed = new PolledFeed(
            station.ToString(),
            IdentityOf(station, gauge.Measures),
            station.Service,
            written.Interval ?? station.Provider.Interval,
            written.Lateness ?? (station.Provider.Predicts ? Duration.Zero : station.Provider.Lateness)
        )
        {
            IsPredicted = station.Provider.Predicts,
        };
        return gauge with { Feed = feed, Limits = gauge.Limits with { Delay = feed.Delay } };
    }

    private Written ReadKeys(SettingMap keys)
    {
        Station? station = (keys["url"] ?? keys.Required("station", "usgs:02335450"))?.Read(ParseStation);
        string? series = keys["series"]?.Text();
        station = station is null ? null : station with { Series = series ?? station.Series };
        if (station?.IsAddress != false)
        {
            // They are read even if the address is wrong, or they would count as unknown.
            Station read = WithKeysOfAddress(station ?? new Station(KnownProviders.AnyAddress, ""), keys);
            station = station is null ? null : read;
        }

        return new Written(station)
        {
            Interval = keys["interval"]?.Span(Duration.FromSeconds(1), Duration.FromDays(1)),
            Lateness = keys["late_by"]?.Span(Duration.Zero, Duration.FromDays(7)),
        };
    }

    private Station WithKeysOfAddress(Station station, SettingMap keys) =>
        station with
        {
            Unit = keys["unit"]?.Read(ParseUnit),
            Zone = keys["time_zone"]?.Read(Timestamp.Zone),
            DateOrder = keys["date_order"]?.Value(NotationNames.DateOrderNamed) ?? DateOrder.Unknown,
            DecimalMark = keys["decimal"]?.Value(NotationNames.DecimalMarkNamed),
            Encoding = keys["encoding"]?.Read(TextEncoding.Named),
            Header = connections.Expanded(keys["header"], ParseHeader),
        };

    /// <summary>A command that needs no secrets leaves a variable unfilled, and polls nothing.</summary>
    private Station ParseStation(string text)
    {
        string expanded = connections.Expand(text);
        if (!Variables.AreIn(expanded))
        {
            return KnownProviders.ParseStation(expanded);
        }

        return new Station(KnownProviders.AnyAddress, "https://unset.invalid/") { Series = expanded };
    }

    private Gauge WithForecastSource(Gauge gauge, SettingMap map)
    {
        if (!gauge.IsRain || map[ForecastKey] is not { } setting)
        {
            return gauge;
        }

        RainForecastProvider? provider = setting.Read(text =>
            Suggestion.Choose(text, KnownProviders.OfRainForecasts, one => one.Key, "a provider of rain forecasts")
        );
        if (provider is null)
        {
            return gauge;
        }

        if (gauge.Position is null)
        {
            setting.Mistake("a forecast is for a place, so give the gauge's 'latitude' and 'longitude'");
        }

        RequireSettings(provider, setting);
        _rainForecasts[gauge.Id] = provider;
        RainForecastFeed feed = gauge.ForecastFeed ?? new(File: null, RainForecastFeed.UsualStaleAfter);
        return gauge with { ForecastFeed = feed with { Source = provider.Key } };
    }

    /// <summary>A setting counts if it is written, since its variable may be unfilled.</summary>
    private void RequireSettings(Provider provider, Setting place)
    {
        bool IsWritten(string key) => providersSection?.Node.Find(provider.Key)?.Find(key) is not null;

        if (provider is not AnyAddress && provider.Url is null && !IsWritten(SourceSettings.UrlKey))
        {
            place.Mistake($"say where the service is: 'sources: {{ {provider.Key}: {{ url: https://... }} }}'");
        }

        if (provider.NeedsContact && !IsWritten("contact"))
        {
            place.Mistake(
                $"{provider.Name} must be told who is asking: "
                    + $"'sources: {{ {provider.Key}: {{ contact: you@example.org }} }}'"
            );
        }
    }

    /// <param name="Station">Null if it is wrong.</param>
    private sealed record Written(Station? Station)
    {
        public Duration? Interval { get; init; }

        public Duration? Lateness { get; init; }
    }
}
