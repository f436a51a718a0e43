using System.CommandLine;
using FloodForecast.Cli.Commands.Calibrating;
using FloodForecast.Cli.Commands.Fetching;
using FloodForecast.Cli.Inputs;
using FloodForecast.Cli.Output;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.History;
using FloodForecast.Formats.History.Files;
using FloodForecast.Formats.Sources;
using FloodForecast.Formats.Sources.Providers;
using FloodForecast.Formats.Text;

namespace FloodForecast.Cli.Commands.Starting;

internal sealed class InitCommand : Command
{
    /// <summary>Beside the configuration. It has a file for each station, which every later run adds to.</summary>
    private const string HistoryFolder = "history";

    private readonly Terminal _terminal;
    private readonly HistoryInput _history = new("SOURCE|FILE");
    private readonly PeriodInput _period = new();
    private readonly OrderInput _order = new();
    private readonly ServiceInput _services = new();
    private readonly Option<string?> _output = Flags
        .Text("--output", "CONFIG", "The configuration to write. It must not exist yet.")
        .Needed();
    private readonly Option<string[]> _older = Flags.List(
        "--history",
        "STATION=SERIES",
        "Take a series of the files as that station's older readings. It may be repeated."
    );
    private readonly Option<RainForecastProvider?> _rainForecasts = Flags.Reference(
        "--rain-forecast",
        "PROVIDER",
        $"Who forecasts rain: {string.Join(", ", KnownProviders.OfRainForecasts.Select(one => one.Key))}.",
        text => Suggestion.Choose(text, KnownProviders.OfRainForecasts, one => one.Key, "a weather service")
    );
    private readonly Option<bool> _watchOnly = Flags.Switch(
        "--watch-only",
        "Calibrate nothing, and only watch the gauges' levels."
    );
    private readonly Option<DisplayUnits?> _units = Flags.Display();

    public InitCommand(Terminal terminal)
        : base("init", "From stations' numbers or files to a configuration that runs: fetch, calibrate and write it.")
    {
        _terminal = terminal;
        this.Take([
            _output,
            .. _period.Symbols,
            .. _order.Symbols,
            _older,
            _rainForecasts,
            _watchOnly,
            _units,
            .. _services.Symbols,
            .. _history.Symbols,
        ]);
        Arguments[0].Description =
            "A station, such as usgs:02335450, or a file of history. They may come in any order.";
        SetAction(RunAsync);
    }

    private static bool IsStation(string word) =>
        KnownProviders.LooksLikeStation(word) && !HistoryInput.NamesDaemon(word) && !File.Exists(word);

    private static void CheckIsNew(string output)
    {
        if (!Terminal.IsFile(output))
        {
            throw new InputException("--output must name a file, since its models and history go beside it.");
        }

        if (File.Exists(output) && new FileInfo(output).Length > 0)
        {
            throw new InputException(
                $"{output.Quoted()} exists, and init overwrites nothing. Choose another name, or delete it to start "
                    + "afresh. To fit it again and keep your edits, use 'floodforecast calibrate'."
            );
        }
    }

    /// <summary>A bare number is far more often a station that lacks its provider than a file.</summary>
    private static void CheckIsNoBareNumber(string word)
    {
        if (word.Length > 0 && word.All(char.IsAsciiDigit) && !File.Exists(word))
        {
            throw new InputException(
                $"there is no file {word.Quoted()}. A station needs its provider, as in usgs:{word}."
            );
        }
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken stop)
    {
        string output = parsed.GetValue(_output) ?? "";
        string[] words = _history.Paths(parsed);
        ResultPaths.Check([output], words);
        CheckIsNew(output);
        Array.ForEach(words, CheckIsNoBareNumber);

        DateTimeZone? zone = _history.Zone(parsed);
        WantedPeriod period = _period.Read(parsed, zone);
        IEnumerable<Station> named = words.Where(IsStation).Select(StationFinder.Parse);
        Station[] stations = [.. named.Select(station => _history.WithFlags(parsed, station))];
        RainForecastProvider? weather = parsed.GetValue(_rainForecasts);
        ServiceSetting[] services = _services.Read(parsed, stations, weather is null ? [] : [weather]);

        using var download = new Download(services, period, _terminal);
        Table[] tables = _history.Tables(parsed, _terminal, words.Where(word => !IsStation(word)));
        StationColumn[] columns = await download.FindAsync(stations, stop);
        OlderHistory older = PairFilesWith(columns, tables, parsed);
        Series[] series = older.JoinTo(await FetchAsync(download, columns, output, stop));

        DisplayUnits units = parsed.GetValue(_units) ?? UsualUnits(columns, series);
        var calibration = new FirstCalibration(
            series,
            columns,
            new CalibrationTarget(output, units),
            period,
            _terminal
        );
        if (!parsed.GetValue(_watchOnly))
        {
            calibration.Run(_order.Links(parsed, calibration.Rivers));
        }

        var site = new NewSite(output, calibration.Gauges(), calibration.Reaches)
        {
            Units = units,
            Zone = columns.Select(column => column.About.Zone).Append(zone).FirstOrDefault(one => one is not null),
            Services = services,
            RainForecasts = weather,
        };
        Finish(site, calibration);
    }

    private static DisplayUnits UsualUnits(StationColumn[] columns, Series[] series)
    {
        bool isInFeet = columns.Any(column => column.IsInFeet) || series.Any(one => one.Unit is "ft" or "cfs");
        return isInFeet ? DisplayUnits.Feet : DisplayUnits.Metric;
    }

    private OlderHistory PairFilesWith(StationColumn[] columns, Table[] tables, ParseResult parsed)
    {
        var older = new OlderHistory(new HistoryFiles(tables, _terminal.Note), columns, _terminal.Note);
        Array.ForEach(parsed.GetValue(_older) ?? [], older.Pair);
        return older;
    }

    private async Task<List<Series>> FetchAsync(
        Download download,
        StationColumn[] columns,
        string output,
        CancellationToken stop
    )
    {
        List<Series> fetched = [];
        List<string> shortfalls = [];
        foreach (IGrouping<string, StationColumn> station in columns.GroupBy(column => column.Place))
        {
            string path = Path.Combine(Path.GetDirectoryName(output) ?? "", HistoryFolder, $"{station.Key}.csv");
            DownloadSummary summary = await download.RunAsync([.. station], path, stop);
            summary.Write(_terminal.Error);
            shortfalls.AddRange(summary.Shortfalls);
            fetched.AddRange(summary.Series);
        }

        foreach (string shortfall in shortfalls.Distinct())
        {
            _terminal.Warn(shortfall);
        }

        return fetched;
    }

    private void Finish(NewSite site, FirstCalibration calibration)
    {
        // Fetching and calibrating take minutes, in which the file may have appeared.
        CheckIsNew(site.Path);
        new FirstConfiguration(site).Save();

        if (site.RainForecasts is { } weather && !site.Providers.Contains(weather))
        {
            _terminal.Warn("--rain-forecast is not used, since no rain gauge with a position is in a reach.");
        }

        TextWriter output = _terminal.Out;
        calibration.Write(output, site);
        output.WriteLine();
        foreach (string credit in DownloadSummary.Credits(site.Providers))
        {
            output.WriteLine(credit);
        }

        IEnumerable<string> written = site.Reaches.Select(site.ModelFileOf);
        output.WriteLine(
            site.Reaches.Count == 0
                ? $"Wrote {site.Path}."
                : $"Wrote {site.Path}, and beside it {string.Join(", ", written)}."
        );
        new StillNeeded(site).Write(output);
    }
}
