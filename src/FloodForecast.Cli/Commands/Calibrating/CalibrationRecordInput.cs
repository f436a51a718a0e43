using System.CommandLine;
using FloodForecast.Cli.Inputs;
using FloodForecast.Cli.Output;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Calibration;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.History;
using FloodForecast.Formats.History.Files;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Text;

namespace FloodForecast.Cli.Commands.Calibrating;

/// <summary>The flags that say which series to calibrate on, and over which period.</summary>
internal sealed class CalibrationRecordInput
{
    private readonly Option<string[]> _upstream = Flags.List(
        "--upstream",
        "SERIES",
        "An upstream gauge's stage or discharge. Repeat it for each tributary."
    );
    private readonly Option<string[]> _rain = Flags.List(
        "--rain",
        "SERIES",
        "The rain on the land that drains to the downstream gauge. Repeat it for each rain gauge."
    );
    private readonly Option<string[]> _below = Flags.List(
        "--below",
        "SERIES",
        "The stage of water further down that backs up to it, such as the sea or a main river."
    );
    private readonly Option<string?> _downstream = Flags.Text(
        "--downstream",
        "SERIES",
        "The stage or discharge to forecast."
    );
    private readonly Option<string[]> _upstreamDischarge = Flags.List(
        "--upstream-discharge",
        "SERIES",
        "Fits a rating, for each --upstream in turn."
    );
    private readonly Option<string?> _downstreamDischarge = Flags.Text(
        "--downstream-discharge",
        "SERIES",
        "Fits a rating. By default, the series named like the stage's."
    );
    private readonly Option<Timestamp?> _from = Flags.Time("--from", "Use no reading before this.");
    private readonly Option<Timestamp?> _until = Flags.Time(
        "--until",
        "Use no reading after this, to keep the rest for replay."
    );

    public IEnumerable<Symbol> Symbols => [.. SeriesFlags, _from, _until];

    public IEnumerable<Option> SeriesFlags =>
        [_upstream, _rain, _below, _downstream, _upstreamDischarge, _downstreamDischarge];

    public Option Downstream => _downstream;

    public (Instant From, Instant Until) Period(ParseResult parsed, HistoryInput history) =>
        (history.Time(parsed, _from) ?? Instant.MinValue, history.Time(parsed, _until) ?? Instant.MaxValue);

    /// <summary>A request that holds the records, and leaves all else open.</summary>
    /// <exception cref="InputException">The series are missing, repeated or too many.</exception>
    public CalibrationRequest Read(
        ParseResult parsed,
        HistoryInput history,
        CalibrationTarget target,
        Terminal terminal
    )
    {
        CheckCounts(parsed);
        HistoryFiles files = history.Read(parsed, terminal, target.Gauges);
        Series[] stages = StageSeries(parsed, files);
        Series[] rain = [.. Names(parsed, _rain).Select(name => files.Find(name, Measure.Rain))];
        CheckAllDiffer([.. stages, .. rain]);
        (Instant from, Instant until) = Period(parsed, history);

        RainRecord RainOf(Series series)
        {
            Gauge gauge = target.RainGaugeOf(series, files);
            return new RainRecord(gauge, Between(files.Rain(series, gauge), from, until));
        }

        List<GaugeRecord> records = [];
        foreach ((Series stage, string? dischargeName) in stages.Zip(DischargeNames(parsed)))
        {
            Gauge gauge = target.GaugeOf(stage, files);
            Series? discharge = dischargeName is null
                ? files.DischargeBeside(stage)
                : files.Find(dischargeName, isDischarge: true);
            if (discharge is not null)
            {
                string assumedUnit = discharge.Unit is null ? ", read as m³/s" : "";
                terminal.Note($"{gauge.Id}: its discharge is {discharge.Name.Quoted()}{assumedUnit}.");
            }

            Reading[] stageReadings = Between(files.Stages(stage, gauge), from, until);
            Reading[]? dischargeReadings = discharge is null
                ? null
                : Between(files.InZoneOf(gauge, discharge).AsDischarge(), from, until);
            records.Add(new GaugeRecord(gauge, stageReadings, dischargeReadings));
        }

        return new CalibrationRequest(ReachId: "", records)
        {
            BelowCount = Names(parsed, _below).Length,
            Rain = [.. rain.Select(RainOf)],
        };
    }

    private static string[] Names(ParseResult parsed, Option<string[]> flag) => parsed.GetValue(flag) ?? [];

    private static void CheckAllDiffer(Series[] series)
    {
        Series? repeated = series.GroupBy(one => Ids.From(one.Name)).FirstOrDefault(same => same.Count() > 1)?.First();
        if (repeated is not null)
        {
            throw new InputException(
                $"{repeated.Name.Quoted()} is named twice. "
                    + "Each of --upstream, --rain, --below and --downstream must name a different series."
            );
        }
    }

    private void CheckCounts(ParseResult parsed)
    {
        int upstream = Names(parsed, _upstream).Length;
        int rain = Names(parsed, _rain).Length;
        int below = Names(parsed, _below).Length;
        if (upstream + rain + below == 0)
        {
            throw new InputException("say what to forecast from, with at least one of --upstream, --rain and --below.");
        }

        if (upstream > Reach.MostBranches || Names(parsed, _upstreamDischarge).Length > upstream)
        {
            throw new InputException(
                $"a reach takes up to {Reach.MostBranches} --upstream gauges, "
                    + "and at most one --upstream-discharge for each."
            );
        }

        if (rain > Reach.MostRainGauges || below > Reach.MostBelow)
        {
            throw new InputException(
                $"a reach takes up to {Reach.MostRainGauges} --rain gauges, and up to {Reach.MostBelow} --below."
            );
        }
    }

    /// <summary>Those upstream, those below, and then the downstream gauge's.</summary>
    private Series[] StageSeries(ParseResult parsed, HistoryFiles files)
    {
        string[] names = [.. Names(parsed, _upstream), .. Names(parsed, _below), parsed.GetValue(_downstream) ?? ""];
        return [.. names.Select(name => files.Find(name))];
    }

    /// <summary>One for each gauge, in the same order. It is null where no flag names the series.</summary>
    private string?[] DischargeNames(ParseResult parsed)
    {
        int inputCount = Names(parsed, _upstream).Length + Names(parsed, _below).Length;
        string[] named = Names(parsed, _upstreamDischarge);
        var unnamed = new string?[inputCount - named.Length];
        return [.. named, .. unnamed, parsed.GetValue(_downstreamDischarge)];
    }

    private static Reading[] Between(Reading[] readings, Instant from, Instant until) =>
        [.. readings.Where(reading => reading.Time >= from && reading.Time <= until)];
}
