using FloodForecast.Cli.Commands.Fetching;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Configuration;
using FloodForecast.Formats.Configuration.Yaml;
using FloodForecast.Formats.ModelFiles;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Sources.Providers;
using FloodForecast.Formats.Text;

namespace FloodForecast.Cli.Commands.Starting;

/// <summary>
/// Writes a site as a configuration for a person to read and finish. What is lacking stands in comments.
/// </summary>
internal sealed class FirstConfiguration(NewSite site)
{
    public const string ChannelLine = """notify: [{ ntfy: "https://ntfy.sh/a-topic-that-nobody-will-guess" }]""";
    public const string TokenVariable = "OPERATOR_TOKEN";
    public const string TokenLine = $"token: \"${{{TokenVariable}}}\"";

    private static readonly Dictionary<string, string> ReachRemarks = new()
    {
        ["downstream"] = "the gauge that is forecast",
        ["step"] = "a new forecast is issued this often",
        ["horizon"] = "and looks this far ahead",
        ["model"] = "what calibration learnt; not for editing",
    };

    /// <summary>Writes the models, and last the configuration. Nothing is written unless that reads back.</summary>
    public void Save()
    {
        var file = new ConfigurationFile(site.Path) { NeedsSecrets = false, NeedsModels = false };
        string[] lines = [.. Site(), .. Sources(), .. Gauges(), .. Reaches(), ""];
        string text = string.Join('\n', lines);
        file.Parse(text);
        foreach (Reach reach in site.Reaches)
        {
            TextFile.Replace(file.Resolve(site.ModelFileOf(reach)), ModelFile.Write(reach.Model!));
        }

        ConfigurationSchema.WriteBeside(file);
        TextFile.Replace(site.Path, text);
    }

    private static string Remarked(string line, string? remark) => remark is null ? line : $"{line}   # {remark}";

    private static IEnumerable<string> Indented(IEnumerable<string> lines) => lines.Select(line => $"  {line}");

    private static IEnumerable<string> Under(string key, IEnumerable<string> lines) =>
        Indented(lines).Prepend($"{YamlEditor.Scalar(key)}:");

    /// <summary>A key is never written, only the name of the variable that holds it.</summary>
    private static string LineOf(ServiceSetting setting) =>
        $"{setting.Name}: {YamlEditor.Scalar(setting.IsSecret ? $"${{{setting.Variable}}}" : setting.Value)}";

    /// <summary>A web address is read as it was when it was fetched.</summary>
    private static string SourceOf(StationColumn column)
    {
        (string Key, string? Value)[] keys =
        [
            ("url", column.PinnedSource),
            ("unit", column.Station.Unit),
            ("time_zone", column.Station.Zone?.Id),
            ("date_order", NotationNames.NameOf(column.Station.DateOrder)),
            ("decimal", column.Station.DecimalMark is { } mark ? NotationNames.NameOf(mark) : null),
            ("encoding", column.Station.Encoding?.WebName),
        ];
        string[] entries =
        [
            .. keys.Where(one => one.Value is not null).Select(one => $"{one.Key}: {YamlEditor.Scalar(one.Value!)}"),
        ];
        return entries.Length == 1 ? YamlEditor.Scalar(column.PinnedSource) : $"{{ {string.Join(", ", entries)} }}";
    }

    private static string OfficialLevels(NewGauge one)
    {
        DisplayUnits units = one.Gauge.Units;
        IEnumerable<string> levels = one.Levels.Select(level =>
            $"{YamlEditor.Scalar(level.Name)}: {units.Of(level.Stage):0.###}{units.Length}"
        );
        return Remarked($"levels: {{ {string.Join(", ", levels)} }}", "the official ones");
    }

    private IEnumerable<string> Site() =>
        [
            ConfigurationSchema.EditorLine,
            "# Edit this file freely, and then run 'floodforecast check'. Calibrating again keeps your changes.",
            $"version: {SiteSettings.Version}",
            $"# The daemon keeps its data in ./data, or as the installed service in {InstalledService.DataFolder}.",
            Remarked($"time_zone: {YamlEditor.Scalar(site.Zone?.Id ?? "UTC")}", "of messages and the dashboard"),
            Remarked($"units: {site.Units.Name}", "what people are shown: metres or feet"),
            "",
            "mqtt:",
            Remarked("  listen: 127.0.0.1:1883", "the daemon's own broker, for loggers and for other programs"),
            "http:",
            Remarked("  listen: 127.0.0.1:8080", "the dashboard"),
            Remarked($"  # {TokenLine}", "the password with which operators acknowledge an alert"),
            "",
            "# Nobody is warned until there is a channel. This one rings a phone that has the ntfy app:",
            $"# {ChannelLine}",
        ];

    private IEnumerable<string> Sources()
    {
        string[] providers =
        [
            .. site
                .ServicesInUse.GroupBy(setting => setting.Provider.Key)
                .SelectMany(own => Under(own.Key, own.Select(LineOf))),
        ];
        return providers.Length == 0 ? [] : ["", .. Under("sources", providers)];
    }

    private IEnumerable<string> Gauges() =>
        [
            "",
            .. DownloadSummary.Credits(site.Providers).Select(credit => $"# {credit}"),
            .. Under("gauges", site.Gauges.SelectMany(one => Under(one.Id, LinesOf(one)))),
        ];

    private IEnumerable<string> Reaches() =>
        site.Reaches.Count == 0
            ? ["", "# A gauge that no reach forecasts raises an alert only once a level is reached."]
            : ["", .. Under("reaches", site.Reaches.SelectMany(reach => Under(reach.Id, LinesOf(reach))))];

    private IEnumerable<string> LinesOf(Reach reach) =>
        ConfigurationEditor
            .EntriesOf(reach, site.ModelFileOf(reach))
            .Select(entry => Remarked($"{entry}", ReachRemarks.GetValueOrDefault(entry.Key)));

    private IEnumerable<string> LinesOf(NewGauge one) =>
        [.. Identity(one), .. Intake(one), .. one.Gauge.IsRain ? RainForecasts(one) : Levels(one)];

    private IEnumerable<string> Identity(NewGauge one)
    {
        if (one.Gauge.Name != one.Id)
        {
            yield return $"name: {YamlEditor.Scalar(one.Gauge.Name)}";
        }

        if (one.Gauge.Position is var (latitude, longitude))
        {
            yield return $"latitude: {latitude:0.#####}";
            yield return $"longitude: {longitude:0.#####}";
        }

        if (one.Column?.About.Zone is { } zone && zone.Id != site.Zone?.Id)
        {
            yield return $"time_zone: {YamlEditor.Scalar(zone.Id)}";
        }
    }

    /// <summary>Where its readings come from, and what they are. Its units for people are the site's.</summary>
    private static IEnumerable<string> Intake(NewGauge one)
    {
        foreach (ConfigurationEditor.Entry entry in ConfigurationEditor.EntriesOf(one.Gauge))
        {
            if (entry.Key == "topic")
            {
                yield return one.Column is { } column
                    ? $"source: {SourceOf(column)}"
                    : Remarked($"{entry}", "where its logger publishes; or else give it a 'source'");
            }
            else if (entry.Key != "units")
            {
                yield return Remarked($"{entry}", entry.Key == "series" ? "its column in files of history" : null);
            }
        }
    }

    private IEnumerable<string> Levels(NewGauge one)
    {
        if (one.Levels.Count > 0)
        {
            yield return OfficialLevels(one);
        }
        else if (site.Watched.Contains(one))
        {
            yield return Remarked($"# {ExampleLevels.Of(one.Gauge, one.Record)}", ExampleLevels.Caution);
        }
    }

    private IEnumerable<string> RainForecasts(NewGauge one) =>
        site.RainForecastsFor(one) is { } provider
            ? [$"forecast_source: {provider.Key}"]
            : KnownProviders.OfRainForecasts.Select(offered =>
                Remarked($"# forecast_source: {offered.Key}", offered.Terms)
            );
}
