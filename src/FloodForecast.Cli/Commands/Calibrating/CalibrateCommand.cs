using System.CommandLine;
using System.CommandLine.Parsing;
using FloodForecast.Cli.Inputs;
using FloodForecast.Cli.Output;
using FloodForecast.Cli.Reports.Basins;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Calibration;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.History.Files;
using FloodForecast.Formats.Pages;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Text;

namespace FloodForecast.Cli.Commands.Calibrating;

internal sealed class CalibrateCommand : Command
{
    private readonly Terminal _terminal;
    private readonly HistoryInput _history = new();
    private readonly CalibrationRecordInput _records = new();
    private readonly Option<bool> _basin = Flags.Switch(
        "--basin",
        "Take every series in the files, work out what flows into what, and calibrate the whole network."
    );
    private readonly Option<string[]> _links = Flags.List(
        "--link",
        "GAUGE=OUTLET",
        "With --basin, settle which gauge one flows into, or none. The configuration keeps it."
    );
    private readonly Option<Duration?> _step = Flags.Value(
        "--step",
        "15m",
        "The time between forecasts.",
        ReachValues.Step
    );
    private readonly Option<Duration?> _horizon = Flags.Value(
        "--horizon",
        "24h",
        "How far ahead to forecast.",
        ReachValues.Horizon
    );
    private readonly Option<RoutingMethod?> _method = Flags.Reference(
        "--method",
        "NAME",
        string.Join(", ", RoutingMethod.All.Where(method => !method.NeedsSurvey).Select(method => method.Name)),
        ReachValues.Method
    );
    private readonly Option<ErrorModelKind?> _errorModel = Flags.Reference(
        "--error-model",
        "NAME",
        string.Join(", ", ErrorModelKind.All.Select(kind => kind.Name)),
        ReachValues.ErrorModel
    );
    private readonly Option<string?> _output = Flags
        .Text("--output", "CONFIG", "The configuration to write. One that exists is added to, and your edits are kept.")
        .Needed();
    private readonly Option<DisplayUnits?> _units = Flags.Display();
    private readonly Option<string?> _report = Flags.Report();

    public CalibrateCommand(Terminal terminal)
        : base("calibrate", "Fit a reach to its gauges' history, and write a configuration that runs.")
    {
        _terminal = terminal;
        this.Take([
            .. _records.Symbols,
            _basin,
            _links,
            _step,
            _horizon,
            _method,
            _errorModel,
            _output,
            _units,
            _report,
            .. _history.Symbols,
        ]);
        Validators.Add(CheckFlagsAgree);
        SetAction(Run);
    }

    private void CheckFlagsAgree(CommandResult given)
    {
        bool IsGiven(Option flag) => given.GetResult(flag) is { Implicit: false };
        if (IsGiven(_basin))
        {
            foreach (Option flag in _records.SeriesFlags.Where(IsGiven))
            {
                given.AddError(
                    $"{flag.Name} cannot go with --basin, which finds the gauges itself. Use --link to correct it."
                );
            }
        }
        else if (IsGiven(_links))
        {
            given.AddError("--link needs --basin.");
        }
        else if (!IsGiven(_records.Downstream))
        {
            given.AddError("Option '--downstream' is required, or else --basin.");
        }
    }

    private void Run(ParseResult parsed)
    {
        string output = parsed.GetValue(_output) ?? "";
        string? report = parsed.GetValue(_report);
        ResultPaths.Check([output, report], _history.Paths(parsed));
        var target = new CalibrationTarget(output, parsed.GetValue(_units));
        if (parsed.GetValue(_basin))
        {
            RunBasin(parsed, target, output, report);
            return;
        }

        CalibrationRequest request = _records.Read(parsed, _history, target, _terminal);
        Reach? before = target.ReachOf(request);

        CalibrationResult result = Calibrate(
            WithSettings(parsed, request, before) with
            {
                KnownAhead = target.FeederHorizon(request.Upstream),
            }
        );
        result = result with { Reach = result.Reach with { Id = before?.Id ?? target.NewReachId(result.Reach) } };
        string modelPath = target.Save(before, result.Reach);

        var summary = new CalibrationSummary(result, request.Records);
        summary.Write(_terminal.Out);
        foreach (string warning in result.Warnings)
        {
            _terminal.Warn(warning);
        }

        if (report is not null)
        {
            TextFile.Replace(report, summary.ToPage());
        }

        _terminal.Out.WriteLine(
            $"Wrote {output} and {modelPath}. "
                + "Next, score it with 'floodforecast replay', or start it with 'floodforecast run'."
        );
    }

    private void RunBasin(ParseResult parsed, CalibrationTarget target, string output, string? report)
    {
        HistoryFiles files = _history.Read(parsed, _terminal, target.Gauges);
        var records = new BasinRecords(files, target, _records.Period(parsed, _history));
        CalibrationRequest Settle(CalibrationRequest request, Reach? before) => WithSettings(parsed, request, before);
        BasinPage page = new BasinCalibration(records, target, Settle, _terminal).Run(parsed.GetValue(_links) ?? []);

        page.Write(_terminal.Out);
        if (report is not null)
        {
            TextFile.Replace(report, ViewRenderer.Render<BasinPageView>(page));
        }

        _terminal.Out.WriteLine(
            $"Wrote {output}, with a model file beside it for each reach. "
                + "Next, score it with 'floodforecast replay', or start it with 'floodforecast run'."
        );
    }

    /// <summary>A flag comes first, and then what the configuration says of the reach.</summary>
    private CalibrationRequest WithSettings(ParseResult parsed, CalibrationRequest request, Reach? before) =>
        request with
        {
            Step = parsed.GetValue(_step) ?? before?.Step,
            Horizon = parsed.GetValue(_horizon) ?? before?.Horizon,
            Method = MethodToFit(parsed.GetValue(_method) ?? before?.Method),
            ErrorModel = parsed.GetValue(_errorModel) ?? before?.ErrorModel,
            Channel = before?.Channel,
        };

    private CalibrationResult Calibrate(CalibrationRequest request)
    {
        using ProgressBar progress = _terminal.Progress("Calibrating");
        return new Calibrator(request, progress.Note).Run();
    }

    private static RoutingMethod MethodToFit(RoutingMethod? asked)
    {
        if (asked is null || asked == RoutingMethod.Auto)
        {
            return RoutingMethod.Vpms;
        }

        if (asked.NeedsSurvey)
        {
            throw new InputException(
                $"{asked.Name} runs on a survey and needs no calibration: its error model learns as it runs. "
                    + "Score it with replay, or choose another --method."
            );
        }

        return asked;
    }
}
