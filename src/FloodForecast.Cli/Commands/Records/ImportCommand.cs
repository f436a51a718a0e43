using System.CommandLine;
using System.Globalization;
using FloodForecast.Cli.Inputs;
using FloodForecast.Cli.Output;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Calibration;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.History;
using FloodForecast.Formats.History.Files;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Text;

namespace FloodForecast.Cli.Commands.Records;

internal sealed class ImportCommand : Command
{
    private readonly Terminal _terminal;
    private readonly Argument<string> _configuration = Flags.Configuration();
    private readonly HistoryInput _history = new();
    private readonly Option<bool> _preview = Flags.Switch(
        "--preview",
        "Say what would change, and change nothing. The daemon may be running."
    );
    private readonly Option<bool> _list = Flags.Switch("--list", "List the imports so far, with their numbers.");
    private readonly Option<bool> _undo = Flags.Switch(
        "--undo",
        "Take back the last import, or the one whose number is given in place of FILE."
    );

    public ImportCommand(Terminal terminal)
        : base("import", "Put history into a stopped daemon's store, so that it starts warm, or take it back.")
    {
        _terminal = terminal;
        this.Take([_configuration, .. _history.Symbols, _preview, _list, _undo]);

        // A listing or an undoing needs no file.
        Arguments[^1].Arity = ArgumentArity.ZeroOrMore;
        SetAction(Run);
    }

    /// <returns>Null for the last import.</returns>
    private static long? NumberIn(string[] words) =>
        words switch
        {
            [] => null,
            [var word] when long.TryParse(word, CultureInfo.InvariantCulture, out long number) => number,
            _ => throw new InputException("--undo takes an import's number, as --list shows it, and no file."),
        };

    private static Duration SpanOf(Reading[] readings) =>
        readings.Length == 0 ? Duration.Zero : readings[^1].Time - readings[0].Time;

    private void Run(ParseResult parsed)
    {
        SiteSettings settings = OfflineConfiguration.Load(parsed.GetRequiredValue(_configuration));
        var desk = new ImportDesk(settings, _terminal, isPreview: parsed.GetValue(_preview));
        string[] words = _history.Paths(parsed);
        if (parsed.GetValue(_list))
        {
            if (words.Length > 0 || parsed.GetValue(_undo))
            {
                throw new InputException("--list goes with no file, and not with --undo.");
            }

            desk.List();
        }
        else if (parsed.GetValue(_undo))
        {
            desk.Undo(NumberIn(words));
        }
        else
        {
            Import(parsed, settings, desk, words);
        }
    }

    private void Import(ParseResult parsed, SiteSettings settings, ImportDesk desk, string[] paths)
    {
        if (paths.Length == 0)
        {
            throw new InputException("give the files to import, or --list, or --undo.");
        }

        GaugeRecord[] records = _history.Records(parsed, _terminal, settings, out HistoryFiles files);
        NameSeriesLeftOut(files, records);
        desk.Import(records, paths);

        Duration kept = settings.Retention.Readings;
        if (records.Any(record => SpanOf(record.Stages) > kept))
        {
            _terminal.Warn(
                $"the daemon keeps only {kept.Brief()} of readings. Raise 'retention' to keep all of these."
            );
        }
    }

    private void NameSeriesLeftOut(HistoryFiles files, GaugeRecord[] records)
    {
        Series[] unused = files.Besides(records.Select(record => files.SeriesOf(record.Gauge)!));
        if (unused.Length > 0)
        {
            _terminal.Note($"left out, since no gauge takes them: {Suggestion.List(unused.Select(one => one.Name))}.");
        }
    }
}
