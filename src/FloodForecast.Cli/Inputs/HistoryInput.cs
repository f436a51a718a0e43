using System.CommandLine;
using System.Text;
using FloodForecast.Cli.Output;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Calibration;
using FloodForecast.Formats.History;
using FloodForecast.Formats.History.Files;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Sources;
using FloodForecast.Formats.Text;
using FloodForecast.Service.Intake.Influx;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Journal;

namespace FloodForecast.Cli.Inputs;

/// <summary>The history that a command reads, and the flags that say how to read it.</summary>
/// <param name="argumentName">What the help calls each of the files.</param>
internal sealed class HistoryInput(string argumentName = "FILE")
{
    private const string StorePrefix = "store:";
    private const string InfluxPrefix = "influxdb:";

    private readonly Argument<string[]> _files = new(argumentName)
    {
        Description =
            "A table, a workbook or an agency's download. store:CONFIG and influxdb:CONFIG take a daemon's readings.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly Option<DateTimeZone?> _zone = Flags.Reference(
        "--time-zone",
        "ZONE",
        "Of times with no zone, in the files and in flags, such as Europe/Berlin or +01:00. By default UTC.",
        Timestamp.Zone
    );
    private readonly Option<string?> _unit = Flags.Reference("--unit", "cm", "Of series that name none.", KnownUnit);
    private readonly Option<DateOrder?> _dateOrder = Flags.Value(
        "--date-order",
        "dmy",
        "dmy, mdy or ymd, where the dates do not show it.",
        NotationNames.DateOrderNamed
    );
    private readonly Option<char?> _decimalMark = Flags.Value(
        "--decimal",
        "comma",
        "point or comma, where the numbers do not show it.",
        NotationNames.DecimalMarkNamed
    );
    private readonly Option<string?> _seriesColumn = Flags.Text(
        "--series-column",
        "NAME",
        "The column that says which gauge each row is of. It may be two, with a comma, or 'none'."
    );
    private readonly Option<string?> _timeColumn = Flags.Text(
        "--time-column",
        "NAME",
        "The column of the times, where a table has several."
    );
    private readonly Option<string[]> _valueColumns = Flags.List(
        "--value-column",
        "NAME",
        "A column to read as values, in place of those that would be chosen. It may be repeated."
    );
    private readonly Option<string[]> _missing = Flags.List(
        "--missing",
        "TEXT",
        "A mark of a missing value, beyond the usual ones. It may be repeated."
    );
    private readonly Option<Encoding?> _encoding = Flags.Reference(
        "--encoding",
        "NAME",
        "Of text that is not Unicode, such as windows-1251, gbk, shift_jis or cp949. By default it is detected.",
        TextEncoding.Named
    );

    public IEnumerable<Symbol> Symbols =>
        [
            _files,
            _zone,
            _unit,
            _dateOrder,
            _decimalMark,
            _seriesColumn,
            _timeColumn,
            _valueColumns,
            _missing,
            _encoding,
        ];

    /// <summary>The flags that also apply to a file at a web address.</summary>
    public IEnumerable<Symbol> AddressSymbols => [_zone, _unit, _dateOrder, _decimalMark, _encoding];

    public string[] Paths(ParseResult parsed) => parsed.GetValue(_files) ?? [];

    /// <summary>All the files' series, joined.</summary>
    public HistoryFiles Read(ParseResult parsed, Terminal terminal, IEnumerable<Gauge>? gauges = null) =>
        new(Tables(parsed, terminal, gauges), terminal.Note);

    /// <summary>The stages of each configured gauge that the files hold. It warns of the others.</summary>
    /// <exception cref="InputException">They hold none.</exception>
    public GaugeRecord[] Records(ParseResult parsed, Terminal terminal, SiteSettings settings) =>
        Records(parsed, terminal, settings, out _);

    /// <summary>The same, with all that the files hold.</summary>
    public GaugeRecord[] Records(ParseResult parsed, Terminal terminal, SiteSettings settings, out HistoryFiles all)
    {
        HistoryFiles files = all = Read(parsed, terminal, settings.Gauges);
        Gauge[] lacking = [.. settings.Gauges.Where(gauge => files.SeriesOf(gauge) is null)];
        if (lacking.Length == settings.Gauges.Count)
        {
            throw files.Lacks(lacking[0]);
        }

        foreach (Gauge gauge in lacking)
        {
            terminal.Warn($"the files have no series for gauge {gauge.Id}.");
        }

        return
        [
            .. settings.Gauges.Except(lacking).Select(gauge => new GaugeRecord(gauge, files.StagesOf(gauge) ?? [])),
        ];
    }

    /// <summary>One for each of <see cref="Paths"/>.</summary>
    public Table[] Tables(ParseResult parsed, Terminal terminal, IEnumerable<Gauge>? gauges = null) =>
        Tables(parsed, terminal, Paths(parsed), gauges);

    /// <summary>One for each of some paths, read as the flags say.</summary>
    public Table[] Tables(
        ParseResult parsed,
        Terminal terminal,
        IEnumerable<string> paths,
        IEnumerable<Gauge>? gauges = null
    )
    {
        var options = new HistoryOptions(terminal.Note)
        {
            Zone = parsed.GetValue(_zone),
            Unit = parsed.GetValue(_unit),
            DateOrder = parsed.GetValue(_dateOrder) ?? DateOrder.Unknown,
            DecimalMark = parsed.GetValue(_decimalMark),
            Encoding = parsed.GetValue(_encoding),
            HasGaugeZones = gauges?.Any(gauge => gauge.ClockZone is not null) ?? false,
            SeriesColumn = parsed.GetValue(_seriesColumn),
            TimeColumn = parsed.GetValue(_timeColumn),
            ValueColumns = parsed.GetValue(_valueColumns) ?? [],
            Missing = parsed.GetValue(_missing) ?? [],
        };
        return [.. paths.Select(path => ReadSource(path, options))];
    }

    /// <summary>The zone that the user gave for times which name none.</summary>
    public DateTimeZone? Zone(ParseResult parsed) => parsed.GetValue(_zone);

    /// <summary>A station with what the flags say of how to read it, if it is the web address of a file.</summary>
    public Station WithFlags(ParseResult parsed, Station station) =>
        station.IsAddress
            ? station with
            {
                Zone = parsed.GetValue(_zone),
                Unit = parsed.GetValue(_unit),
                DateOrder = parsed.GetValue(_dateOrder) ?? DateOrder.Unknown,
                DecimalMark = parsed.GetValue(_decimalMark),
                Encoding = parsed.GetValue(_encoding),
            }
            : station;

    /// <summary>Whether a word stands for a daemon's readings, and not for a file.</summary>
    public static bool NamesDaemon(string word) =>
        word.StartsWith(StorePrefix, StringComparison.Ordinal)
        || word.StartsWith(InfluxPrefix, StringComparison.Ordinal);

    /// <summary>A time on the command line, which is in the same zone as those in the files.</summary>
    public Instant? Time(ParseResult parsed, Option<Timestamp?> option) =>
        parsed.GetValue(option)?.In(parsed.GetValue(_zone) ?? DateTimeZone.Utc);

    private static Table ReadSource(string source, HistoryOptions options)
    {
        if (source.StartsWith(StorePrefix, StringComparison.Ordinal))
        {
            SiteSettings settings = OfflineConfiguration.Load(source[StorePrefix.Length..]);
            return StoredHistory.Read(Path.Combine(settings.DataFolder, Store.FileName));
        }

        if (source.StartsWith(InfluxPrefix, StringComparison.Ordinal))
        {
            return ReadInflux(source[InfluxPrefix.Length..]);
        }

        return StoredHistory.IsDatabase(source) ? StoredHistory.Read(source) : HistoryFile.Read(source, options);
    }

    private static Table ReadInflux(string configuration)
    {
        InfluxSettings? influx = OfflineConfiguration.Load(configuration).Influx;
        if (influx is null)
        {
            throw new InputException($"{configuration} has no 'influxdb'.");
        }

        return InfluxHistory.Read(influx);
    }

    private static string KnownUnit(string text)
    {
        string unit = Units.Plain(text);
        if (!Units.IsKnown(unit))
        {
            throw new FormatException($"{text.Quoted()} is not a unit such as m, cm, mm, ft, m3/s or cfs");
        }

        return unit;
    }
}
