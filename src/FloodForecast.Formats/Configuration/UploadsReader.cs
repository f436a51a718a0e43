using FloodForecast.Formats.Configuration.Connections;
using FloodForecast.Formats.Configuration.Yaml;
using FloodForecast.Formats.History;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Configuration;

/// <summary>
/// Reads <c>uploads</c>, which is a folder alone, or a map with the folder and how to read its files.
/// </summary>
/// <param name="site">The rest of the configuration.</param>
internal sealed class UploadsReader(ConnectionReader connections, ConfigurationFolder folder, SiteSettings site)
{
    private static readonly Duration LongestKept = Duration.FromDays(3660);

    public UploadSettings? Read(Setting? section) =>
        section is { Node.IsMap: true } ? section.Map(ReadKeys) : ReadFolder(section);

    private static bool Holds(string outer, string path) =>
        WithSeparator(path).StartsWith(WithSeparator(outer), StringComparison.Ordinal);

    private static string WithSeparator(string path) =>
        Path.EndsInDirectorySeparator(path) ? path : path + Path.DirectorySeparatorChar;

    private static HistoryOptions ReadOptions(SettingMap map) =>
        new(Note: _ => { })
        {
            DateOrder = map["date_order"]?.Value(NotationNames.DateOrderNamed) ?? DateOrder.Unknown,
            DecimalMark = map["decimal"]?.Value(NotationNames.DecimalMarkNamed),
            Encoding = map["encoding"]?.Read(TextEncoding.Named),
            SeriesColumn = map["series_column"]?.Text(),
            TimeColumn = map["time_column"]?.Text(),
            ValueColumns = [.. map["value_column"]?.Items().Select(item => item.Text()).OfType<string>() ?? []],
            Missing = [.. map["missing"]?.Items().Select(item => item.Text()).OfType<string>() ?? []],
        };

    private UploadSettings? ReadKeys(SettingMap map)
    {
        UploadSettings? plain = ReadFolder(map.Required("folder", "/var/spool/floodforecast"));
        var settings = new UploadSettings(plain?.Folder ?? "")
        {
            Keep = map["keep"]?.Span(Duration.FromDays(1), LongestKept) ?? UploadSettings.UsuallyKept,
            TrustsLastLine = map["trust_last_line"]?.Value(Quantities.YesOrNo) ?? false,
            Options = ReadOptions(map),
        };
        return plain is null ? null : settings;
    }

    private UploadSettings? ReadFolder(Setting? setting)
    {
        if (setting?.Read(connections.Expand) is not { } written)
        {
            return null;
        }

        string path = Path.TrimEndingDirectorySeparator(folder.Resolve(written));
        string?[] ownFiles =
        [
            folder.Resolve("."),
            site.DataFolder,
            .. site.Gauges.Select(gauge => gauge.ForecastFeed?.File),
        ];
        if (ownFiles.Any(own => own is not null && Holds(path, own)))
        {
            setting.Mistake(
                "every file in it will be moved aside, "
                    + "so it must not hold the configuration, the 'data' or a 'forecast_file'"
            );
        }

        return new UploadSettings(path);
    }
}
