using System.CommandLine;
using FloodForecast.Cli.Inputs;
using FloodForecast.Cli.Output;
using FloodForecast.Cli.Reports;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.Replay;
using FloodForecast.Forecasting.Scoring;
using FloodForecast.Formats.Configuration;
using FloodForecast.Formats.History.Files;
using FloodForecast.Formats.Notices;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Text;

namespace FloodForecast.Cli.Commands.Replaying;

/// <summary><c>floodforecast replay</c>: the forecasts, notices and scores of a past record.</summary>
internal sealed class ReplayCommand : Command
{
    private static readonly Duration LongestLatency = Duration.FromDays(7);

    private readonly Terminal _terminal;
    private readonly Argument<string> _configuration = Flags.Configuration();
    private readonly HistoryInput _history = new();
    private readonly Option<Timestamp?> _from = Flags.Time(
        "--from",
        "Issue forecasts from this time. Earlier readings still warm the reach."
    );
    private readonly Option<Timestamp?> _until = Flags.Time("--until", "Leave out the readings after this time.");
    private readonly Option<Duration?> _every = Flags.Value(
        "--every",
        "1h",
        "Issue only at multiples of this.",
        ReachValues.Horizon
    );
    private readonly Option<Duration?> _latency = Flags.Value(
        "--latency",
        "20m",
        "Let every reading arrive this late.",
        text => Quantities.Span(text).Within(Duration.Zero, LongestLatency)
    );
    private readonly Option<string[]> _scheduled = Flags.List(
        "--scheduled",
        "GAUGE",
        "Take this gauge's record as a schedule known in advance."
    );
    private readonly RainForecastInput _rainForecast = new();
    private readonly Option<string?> _output = Flags.Text(
        "--output",
        "CSV",
        "Write every forecast here. With -, they go to standard output and the scores to standard error."
    );
    private readonly Option<string?> _alerts = Flags.Text(
        "--alerts",
        "CSV",
        "Write the notices that the daemon would have sent here. With -, they go to standard output."
    );
    private readonly Option<DisplayUnits?> _units = Flags.Display();
    private readonly Option<string?> _report = Flags.Report();
    private readonly Option<bool> _json = Flags.Switch("--json", "Give the scores as JSON.");

    public ReplayCommand(Terminal terminal)
        : base("replay", "Issue the forecasts that the daemon would have for a past record, and score them.")
    {
        _terminal = terminal;
        this.Take([_configuration, _from, _until, _every, _latency, _scheduled, _rainForecast.Option]);
        this.Take([_output, _alerts, _units, _report, _json, .. _history.Symbols]);
        SetAction(Run);
    }

    private static string ReportBasis(ReplayPlan plan, Scorecard scores)
    {
        string period = $"Replayed from {scores.Period?.First.Iso()} to {scores.Period?.Last.Iso()}.";
        string basis = $"{period} {RainBasis.Of(plan.Network.RainAheadOf(scores.Reach), scores)}".TrimEnd();
        const string Caution = "The model was calibrated on some of this period, so these scores flatter it.";
        return plan.OverlapsCalibration(scores.Reach) ? $"{basis} {Caution}" : basis;
    }

    private static void WriteReport(string path, ReplayPlan plan, ReplayRun run, Scorecard[] results)
    {
        SkillReport ReportOf(Scorecard scores)
        {
            Reach reach = scores.Reach;
            Scorecard? plainRouting = reach.Upstream.Count > 0 ? run.ScorePlainRouting(reach) : null;
            return new SkillReport(reach, scores, plainRouting, ReportBasis(plan, scores))
            {
                Rain = [.. reach.Rain.Select(plan.Network.StagesOf)],
            };
        }

        TextFile.Replace(path, SkillReport.Whole([.. results.Select(ReportOf)]));
    }

    private static void ShowScores(Scorecard[] results, NetworkReplay network, bool asJson, TextWriter output)
    {
        if (asJson)
        {
            output.WriteLine(ScoreJson.Of(results, network));
        }
        else
        {
            foreach (Scorecard scores in results)
            {
                ScoreTable.Write(output, scores, RainBasis.Of(network.RainAheadOf(scores.Reach), scores));
            }
        }

        output.Flush();
    }

    private static StreamWriter? CreateIfFile(string? path) => Terminal.IsFile(path) ? TextFile.Create(path!) : null;

    private void Run(ParseResult parsed)
    {
        string? forecastsPath = parsed.GetValue(_output);
        string? alertsPath = parsed.GetValue(_alerts);
        string? reportPath = parsed.GetValue(_report);
        string[] inputs =
        [
            parsed.GetRequiredValue(_configuration),
            .. _history.Paths(parsed),
            .. _rainForecast.Paths(parsed),
        ];
        ResultPaths.Check([forecastsPath, alertsPath, reportPath], inputs);
        ReplayPlan plan = Plan(parsed);

        // Both are made before the long work, so that a bad path fails at once.
        using StreamWriter? forecastsFile = CreateIfFile(forecastsPath);
        using StreamWriter? alertsFile = CreateIfFile(alertsPath);
        var run = new ReplayRun(plan);
        Scorecard[] results = Score(run, forecastsPath == Terminal.StandardOutput ? _terminal.Out : forecastsFile);
        if (plan.WantsNotices)
        {
            NoticeCsv.Write(alertsFile ?? _terminal.Out, run.Notices(), plan.Settings);
        }

        bool isOutputTaken = forecastsPath == Terminal.StandardOutput || alertsPath == Terminal.StandardOutput;
        ShowScores(results, plan.Network, parsed.GetValue(_json), isOutputTaken ? _terminal.Error : _terminal.Out);
        if (reportPath is not null)
        {
            WriteReport(reportPath, plan, run, results);
        }

        WarnAboutScores(plan);
    }

    private Scorecard[] Score(ReplayRun run, TextWriter? rows)
    {
        // A bar would be drawn over rows that go to the same screen.
        using ProgressBar? progress = rows == _terminal.Out ? null : _terminal.Progress("Replaying");
        return run.ScoreReaches(rows, share => progress?.Report(share));
    }

    /// <exception cref="InputException">The configuration, the files and the flags do not fit together.</exception>
    private ReplayPlan Plan(ParseResult parsed)
    {
        string path = parsed.GetRequiredValue(_configuration);
        var configuration = new ConfigurationFile(path) { NeedsSecrets = false, Units = parsed.GetValue(_units) };
        SiteSettings settings = configuration.Load();
        Instant from = _history.Time(parsed, _from) ?? Instant.MinValue;
        HistoryFiles files = _history.Read(parsed, _terminal, settings.Gauges);
        NetworkReplay network = _rainForecast.AddTo(ReadNetwork(parsed, settings, files), parsed, settings, _terminal);
        bool wantsNotices = parsed.GetValue(_alerts) is not null;

        var plan = new ReplayPlan(settings, network, from, parsed.GetValue(_every), wantsNotices);
        plan.CheckSeries(files);
        NetworkInput.WarnOfWhatIsLeftOut(plan, _terminal);
        plan.CheckTimes();
        return plan;
    }

    private NetworkReplay ReadNetwork(ParseResult parsed, SiteSettings settings, HistoryFiles files) =>
        NetworkInput.Read(settings, files, _history.Time(parsed, _until)) with
        {
            Latency = parsed.GetValue(_latency) ?? Duration.Zero,
            Scheduled = parsed.GetValue(_scheduled) ?? [],
        };

    private void WarnAboutScores(ReplayPlan plan)
    {
        foreach (Reach reach in plan.Reaches.Where(plan.OverlapsCalibration))
        {
            _terminal.Warn(
                $"reach {reach.Id} was calibrated on readings up to {reach.Model?.Until.Iso()}, "
                    + "so these scores flatter it. Score later ones with --from."
            );
        }

        if (plan.WantsNotices && !plan.Settings.Gauges.Any(gauge => gauge.IsWatched))
        {
            _terminal.Warn("no gauge has 'levels', so --alerts holds no flood's notice.");
        }

        if (plan.Reaches.Any(plan.SamplesAlertsOf))
        {
            _terminal.Warn("--every makes the alerts' scores rough. Add --alerts to score a daemon's own notices.");
        }
    }
}
