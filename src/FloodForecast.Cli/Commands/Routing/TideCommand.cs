using System.CommandLine;
using FloodForecast.Cli.Inputs;
using FloodForecast.Cli.Output;
using FloodForecast.Cli.Reports;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Calibration.Tides;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.History;
using FloodForecast.Formats.History.Files;
using FloodForecast.Hydraulics.Tides;

namespace FloodForecast.Cli.Commands.Routing;

internal sealed class TideCommand : Command
{
    /// <summary>A little over one lunar day.</summary>
    private const int FewestHours = 25;

    private const int FewestReadings = 24;

    /// <summary>A smaller wave would be printed as zero, m.</summary>
    private const double LeastAmplitude = 0.0005;

    private readonly Terminal _terminal;
    private readonly HistoryInput _history = new();
    private readonly Option<string?> _stage = Flags
        .Text("--stage", "SERIES", "The stage, as depth above the bed.")
        .Needed();

    public TideCommand(Terminal terminal)
        : base("tide", "Fit tidal constituents to a gauge's record, for a reach's boundary.")
    {
        _terminal = terminal;
        this.Take([_stage, .. _history.Symbols]);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        HistoryFiles files = _history.Read(parsed, _terminal);
        Series series = files.Find(parsed.GetValue(_stage) ?? "");
        Reading[] record = Spikes.Remove(files.Stages(series));
        TideSample[] samples = TideSearch.SamplesOf(record);
        if (samples.Length < FewestReadings || samples[^1].Hours - samples[0].Hours < FewestHours)
        {
            throw new InputException(
                $"a tide needs {FewestHours} hours of record, with {FewestReadings} readings or more."
            );
        }

        FittedTide fit = HarmonicAnalysis.OfLevels(samples);
        double? explained = MethodComparison.Nse(record, time => fit.Tide.LevelAt(time.ToDateTimeOffset()));
        _terminal.Note($"The tide explains {100 * explained:F1}% of the record's variance.");
        foreach (string warning in TideWords.Warnings(fit))
        {
            _terminal.Warn(warning);
        }

        _terminal.Out.WriteLine(AsConfiguration(fit.Tide));
    }

    private static string AsConfiguration(HarmonicTide tide)
    {
        IEnumerable<string> waves = tide
            .Harmonics.Where(wave => wave.Amplitude >= LeastAmplitude)
            .Select(wave => $", {wave.Name}: [{wave.Amplitude:F3}, {wave.Phase:F1}]");
        return $"tide: {{ mean: {tide.Mean:F3}, phases: greenwich{string.Concat(waves)} }}";
    }
}
