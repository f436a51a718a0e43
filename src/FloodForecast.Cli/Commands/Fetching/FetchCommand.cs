using System.CommandLine;
using FloodForecast.Cli.Inputs;
using FloodForecast.Cli.Output;
using FloodForecast.Formats.Sources;

namespace FloodForecast.Cli.Commands.Fetching;

internal sealed class FetchCommand : Command
{
    private readonly Terminal _terminal;
    private readonly HistoryInput _history = new();
    private readonly PeriodInput _period = new();
    private readonly ServiceInput _services = new();
    private readonly Argument<string[]> _sources = new("SOURCE")
    {
        Description = "A provider and a station, such as usgs:02335450, or the web address of a file.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly Option<string?> _output = Flags.Text(
        "--output",
        "CSV",
        "Write the readings here instead of to standard output. The same command then resumes, or adds to it."
    );

    public FetchCommand(Terminal terminal)
        : base("fetch", "Download the history of public stations, in UTC and SI.")
    {
        _terminal = terminal;
        this.Take([_sources, .. _period.Symbols, _output, .. _services.Symbols, .. _history.AddressSymbols]);
        SetAction(RunAsync);
    }

    /// <summary>A device such as /dev/stdout can only be written to, and must never be replaced.</summary>
    private static bool IsDevice(string path) =>
        Path.GetDirectoryName(Path.GetFullPath(path)) is "/dev" or "/dev/fd" or "/proc/self/fd";

    private async Task RunAsync(ParseResult parsed, CancellationToken stop)
    {
        string? output = parsed.GetValue(_output);
        ResultPaths.Check([output], []);
        string? file = Terminal.IsFile(output) && !IsDevice(output!) ? output : null;
        IEnumerable<Station> named = parsed.GetRequiredValue(_sources).Select(StationFinder.Parse);
        Station[] stations = [.. named.Select(station => _history.WithFlags(parsed, station))];
        WantedPeriod period = _period.Read(parsed, _history.Zone(parsed));

        using var download = new Download(_services.Read(parsed, stations), period, _terminal);
        StationColumn[] columns = await download.FindAsync(stations, stop);
        DownloadSummary summary = await download.RunAsync(columns, file, stop);
        summary.CheckIsNotEmpty();
        if (file is null)
        {
            _terminal.WriteResult(output, summary.Table.Write);
        }

        Tell(summary, file);
    }

    private void Tell(DownloadSummary summary, string? file)
    {
        foreach (string shortfall in summary.Shortfalls)
        {
            _terminal.Warn(shortfall);
        }

        TextWriter output = file is null ? _terminal.Error : _terminal.Out;
        summary.Write(output);
        foreach (string credit in DownloadSummary.Credits(summary.Columns.Select(column => column.Station.Provider)))
        {
            output.WriteLine(credit);
        }

        if (file is not null)
        {
            output.WriteLine($"Wrote {file}.");
        }
    }
}
