using System.CommandLine;
using FloodForecast.Cli.Reports;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Reaches;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.Scoring;
using FloodForecast.Formats.Configuration;
using FloodForecast.Formats.History;
using FloodForecast.Formats.Text;

namespace FloodForecast.Cli.Commands;

internal sealed class ReplayCommand : Command
{
    private readonly Terminal _terminal;
    private readonly Argument<string> _configuration = Flags.Configuration();
    private readonly HistoryInput _history = new();
    private readonly Option<Timestamp?> _from = Flags.Time("--from", "Issue forecasts from this time. Earlier readings still warm the reach.");
    private readonly Option<Duration?> _every = Flags.Value("--every", "1h", "Issue only at multiples of this.", ReachValues.Horizon);
    private readonly Option<Duration?> _latency = Flags.Value(
        "--latency", "20m", "Let every reading arrive this late.", text => Quantities.Span(text).Within(Duration.Zero, Duration.FromDays(7)));

    private readonly Option<string?> _output = Flags.Text("--output", "CSV", "Write every forecast here. With -, they go to standard output and the scores to standard error.");

    public ReplayCommand(Terminal terminal)
        : base("replay", "Issue the forecasts that the daemon would have for a past record, and score them.")
    {
        _terminal = terminal;
        this.Take([_configuration, _from, _every, _latency, _output, .. _history.Symbols]);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        string path = parsed.GetRequiredValue(_configuration);
        string? output = parsed.GetValue(_output);
        Flags.KeepApart(output, [path, .. _history.Paths(parsed)]);
        Settings settings = new ConfigurationFile(path) { NeedsSecrets = false }.Load();
        Instant from = _history.Time(parsed, _from) ?? Instant.MinValue;
        Duration? every = parsed.GetValue(_every);
        List<(Reach Reach, Reading[][] Record)> runs = Runs(settings, _history.Read(parsed, _terminal));
        runs.ForEach(run => Check(run.Reach, run.Record, from, every));

        using StreamWriter? file = output is null or "-" ? null : TextFile.Create(output);
        TextWriter? csv = output == "-" ? _terminal.Out : file;
        csv?.WriteLine(ResultCsv.ForecastHeader);
        foreach ((Reach reach, Reading[][] record) in runs)
        {
            var scores = new Scorecard(reach, record[^1]);
            long period = (long)(every ?? reach.Step).TotalMilliseconds;
            foreach (Forecast forecast in Replay.Run(reach, record, time => time >= from && time.ToUnixTimeMilliseconds() % period == 0, parsed.GetValue(_latency) ?? default))
            {
                scores.Add(forecast);
                if (csv is not null)
                {
                    ResultCsv.Write(csv, forecast);
                }
            }

            ScoreTable.Write(output == "-" ? _terminal.Error : _terminal.Out, reach, scores);
        }
    }

    /// <summary>A file may hold only part of a network, so a reach that it lacks is passed over.</summary>
    private List<(Reach, Reading[][])> Runs(Settings settings, HistoryFiles files)
    {
        Dictionary<string, Reading[]?> stages = settings.Gauges.ToDictionary(gauge => gauge.Id, files.StagesOf);
        List<(Reach, Reading[][])> runs = [];
        InputException? lacking = null;
        foreach (Reach reach in settings.Reaches)
        {
            if (reach.Gauges.FirstOrDefault(gauge => stages[gauge.Id] is null) is { } missing)
            {
                lacking ??= files.Lacks(missing);
                _terminal.Warn($"reach {reach.Id} is not replayed, since the files have no series for gauge {missing.Id}.");
            }
            else
            {
                runs.Add((reach, [.. reach.Gauges.Select(gauge => stages[gauge.Id] ?? [])]));
            }
        }

        return runs.Count > 0 ? runs : throw lacking ?? new InputException("the configuration has no reach to replay.");
    }

    private void Check(Reach reach, Reading[][] record, Instant from, Duration? every)
    {
        Reading[][] present = [.. record.Where(readings => readings.Length > 0)];
        if (present.Length == 0 || present.Max(readings => readings[^1].Time) < from)
        {
            throw new InputException($"the files hold no readings for reach {reach.Id}{(from == Instant.MinValue ? "" : $" from {from.Iso()} on")}.");
        }

        if (every is { } period && !double.IsInteger(period / reach.Step))
        {
            throw new InputException($"--every {period.Brief()} is not a whole number of reach {reach.Id}'s {reach.Step.Brief()} steps.");
        }

        Instant first = Instant.Max(from, present.Min(readings => readings[0].Time));
        if (reach.Model is { } model && first < model.Until && present.Max(readings => readings[^1].Time) > model.From)
        {
            _terminal.Warn($"reach {reach.Id} was calibrated on readings up to {model.Until.Iso()}, so these scores flatter it. Score later ones with --from.");
        }
    }
}
