using System.CommandLine;
using System.Globalization;
using FloodForecast.Cli.Inputs;
using FloodForecast.Cli.Output;
using FloodForecast.Cli.Reports.Drills;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Drills;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.Replay;
using FloodForecast.Formats.Configuration;
using FloodForecast.Formats.History.Files;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Text;

namespace FloodForecast.Cli.Commands.Replaying;

/// <summary><c>floodforecast drill</c>: what becomes of the warning when a gauge breaks in a great flood.</summary>
internal sealed class DrillCommand : Command
{
    private const int UsualFloods = 3;
    private const int MostFloods = 20;

    private readonly Terminal _terminal;
    private readonly Argument<string> _configuration = Flags.Configuration();
    private readonly HistoryInput _history = new();
    private readonly Option<Timestamp?> _from = Flags.Time(
        "--from",
        "Take the floods from this time on. Earlier readings still warm the reach."
    );
    private readonly Option<Timestamp?> _until = Flags.Time("--until", "Leave out the readings after this time.");
    private readonly Option<int?> _floods = Flags.Value(
        "--floods",
        $"{UsualFloods}",
        "How many of each reach's largest floods to take.",
        ParseFloods
    );
    private readonly RainForecastInput _rainForecast = new();
    private readonly Option<DisplayUnits?> _units = Flags.Display();
    private readonly Option<string?> _report = Flags.Report();
    private readonly Option<bool> _json = Flags.Switch("--json", "Give the results as JSON.");

    public DrillCommand(Terminal terminal)
        : base("drill", "Replay the largest floods with each gauge broken in each way, to see which needs a backup.")
    {
        _terminal = terminal;
        this.Take([
            _configuration,
            _from,
            _until,
            _floods,
            _rainForecast.Option,
            _units,
            _report,
            _json,
            .. _history.Symbols,
        ]);
        SetAction(Run);
    }

    private static int ParseFloods(string text)
    {
        if (!int.TryParse(text, CultureInfo.InvariantCulture, out int count) || count < 1 || count > MostFloods)
        {
            throw new FormatException($"expected a whole number from 1 to {MostFloods}, but found {text.Quoted()}");
        }

        return count;
    }

    private void Run(ParseResult parsed)
    {
        string? reportPath = parsed.GetValue(_report);
        string[] inputs = [.. _history.Paths(parsed), .. _rainForecast.Paths(parsed)];
        ResultPaths.Check([reportPath], [parsed.GetRequiredValue(_configuration), .. inputs]);
        var run = new DrillRun(Plan(parsed), parsed.GetValue(_floods) ?? UsualFloods);
        run.CheckFloods(_terminal);

        List<FloodTrials> floods = RunTrials(run);
        foreach (DrillFlood flood in floods.Select(trials => trials.Flood).Where(flood => flood.WasCalibratedOn))
        {
            _terminal.Warn($"{DrillWords.Caution(flood)} Drill later floods with --from.");
        }

        Show(floods, asJson: parsed.GetValue(_json));
        if (reportPath is not null)
        {
            TextFile.Replace(reportPath, DrillPage.Render(floods));
        }
    }

    private List<FloodTrials> RunTrials(DrillRun run)
    {
        using ProgressBar progress = _terminal.Progress("Drilling");
        return run.RunTrials(progress.Report);
    }

    private void Show(List<FloodTrials> floods, bool asJson)
    {
        if (asJson)
        {
            _terminal.Out.WriteLine(DrillJson.Of(floods));
        }
        else
        {
            DrillText.Write(_terminal.Out, floods);
        }

        _terminal.Out.Flush();
    }

    /// <exception cref="InputException">The configuration, the files and the flags do not fit together.</exception>
    private ReplayPlan Plan(ParseResult parsed)
    {
        string path = parsed.GetRequiredValue(_configuration);
        var configuration = new ConfigurationFile(path) { NeedsSecrets = false, Units = parsed.GetValue(_units) };
        SiteSettings settings = configuration.Load();
        Instant from = _history.Time(parsed, _from) ?? Instant.MinValue;
        HistoryFiles files = _history.Read(parsed, _terminal, settings.Gauges);
        NetworkReplay network = NetworkInput.Read(settings, files, _history.Time(parsed, _until));
        network = _rainForecast.AddTo(network, parsed, settings, _terminal);

        var plan = new ReplayPlan(settings, network, from, Every: null, WantsNotices: false);
        plan.CheckSeries(files);
        NetworkInput.WarnOfWhatIsLeftOut(plan, _terminal);
        plan.CheckTimes();
        return plan;
    }
}
