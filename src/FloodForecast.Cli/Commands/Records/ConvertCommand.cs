using System.CommandLine;
using FloodForecast.Cli.Inputs;
using FloodForecast.Cli.Output;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.History;
using FloodForecast.Formats.History.Files;

namespace FloodForecast.Cli.Commands.Records;

internal sealed class ConvertCommand : Command
{
    private const int MostFaultsShown = 20;

    private readonly Terminal _terminal;
    private readonly HistoryInput _history = new();
    private readonly Option<string[]> _series = Flags.List("--series", "SERIES", "Only this one. It may be repeated.");
    private readonly Option<bool> _summary = Flags.Switch(
        "--summary",
        "Show only what was understood, and not the readings."
    );
    private readonly Option<string?> _output = Flags.Text(
        "--output",
        "CSV",
        "Write the readings here instead of to standard output."
    );

    public ConvertCommand(Terminal terminal)
        : base("convert", "Show how files are read, and write their readings in UTC and SI.")
    {
        _terminal = terminal;
        this.Take([_series, _summary, _output, .. _history.Symbols]);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        string? output = parsed.GetValue(_output);
        ResultPaths.Check([output], _history.Paths(parsed));
        Table[] tables = _history.Tables(parsed, _terminal);
        Series[] chosen = Chosen(parsed, new HistoryFiles(tables, _terminal.Note));

        WriteSummary(parsed, tables, chosen);
        RefuseFaulty(chosen);
        if (!parsed.GetValue(_summary))
        {
            _terminal.WriteResult(output, csv => WriteReadings(csv, chosen));
        }
    }

    private Series[] Chosen(ParseResult parsed, HistoryFiles files)
    {
        string[] names = parsed.GetValue(_series) ?? [];
        return names.Length == 0 ? [.. files.All] : [.. names.Select(name => files.Find(name))];
    }

    private void WriteSummary(ParseResult parsed, Table[] tables, Series[] chosen)
    {
        bool isStandardOutputFree = parsed.GetValue(_summary) || Terminal.IsFile(parsed.GetValue(_output));
        TextWriter summary = isStandardOutputFree ? _terminal.Out : _terminal.Error;
        foreach ((string path, Table table) in _history.Paths(parsed).Zip(tables))
        {
            summary.WriteLine($"{path}: {table.Format}, with {table.Series.Count} series.");
        }

        foreach (Series series in chosen)
        {
            summary.WriteLine(SeriesSummary.Of(series));
        }

        summary.Flush();
    }

    private static void RefuseFaulty(Series[] chosen)
    {
        string[] faults = [.. chosen.Select(series => series.Fault).OfType<string>().Distinct()];
        if (faults.Length == 0)
        {
            return;
        }

        string hint = faults.Length < chosen.Length ? "\nThe other series can be chosen with --series." : "";
        throw new InputException(string.Join('\n', faults.Take(MostFaultsShown)) + hint);
    }

    /// <summary>A store may hold totals and amounts of one gauge, which a table could not tell apart.</summary>
    private static Series WithStoredRainAsAmounts(Series series)
    {
        if (series.Values is not [{ Form: not null }, ..])
        {
            return series;
        }

        IEnumerable<RainInterval> rain = RainFilter.Intervals(series.Values);
        Reading[] amounts = [.. rain.Select(interval => new Reading(interval.EndTime, interval.Millimetres))];
        return series with { Name = SeriesNames.OfRain(series.Name), Values = amounts };
    }

    private static void WriteReadings(TextWriter csv, Series[] chosen)
    {
        csv.WriteLine("series,time,value,unit");
        foreach (Series series in chosen.Select(WithStoredRainAsAmounts))
        {
            string name = ResultCsv.Cell(series.Name);
            string unit = ResultCsv.Cell(series.HeldUnit ?? "");
            foreach (Reading reading in series.Values)
            {
                csv.WriteLine($"{name},{reading.Time.Iso()},{reading.Value:0.######},{unit}");
            }
        }
    }
}
