using System.CommandLine;
using FloodForecast.Cli.Inputs;
using FloodForecast.Cli.Output;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.History;
using FloodForecast.Formats.History.Files;
using FloodForecast.Formats.Settings;
using FloodForecast.Hydraulics.Sections;

namespace FloodForecast.Cli.Commands.Ratings;

internal sealed class DischargeCommand : Command
{
    private readonly Terminal _terminal;
    private readonly HistoryInput _history = new();
    private readonly SectionInput _section = new();
    private readonly RcmInput _rcm;
    private readonly Option<string?> _stage = Flags
        .Text("--stage", "SERIES", "The stage, as depth above the bed.")
        .Needed();
    private readonly Option<DischargeMethod?> _method = Flags.Reference(
        "--method",
        "NAME",
        $"{string.Join(", ", DischargeMethod.All.Select(method => method.Name))}. By default acdw.",
        ReachValues.Discharge
    );
    private readonly Option<string?> _gauge = Flags.Text(
        "--gauge",
        "ID",
        "With --config: take this gauge's datum, rating and method."
    );
    private readonly Option<bool> _backward = Flags.Switch(
        "--backward",
        "Use no later reading, as the daemon must. By default differences are central."
    );
    private readonly Option<Duration?> _smooth = Flags.Value(
        "--smooth",
        "1h",
        "Fit the stage over this span. By default, as its resolution needs.",
        ReachValues.Smoothing
    );
    private readonly Option<double?> _slopeRatio = Flags.Value(
        "--slope-ratio",
        "20",
        "r, for henderson and fread. By default from the largest flood.",
        ReachValues.SlopeRatio
    );
    private readonly Option<bool> _flags = Flags.Switch(
        "--flags",
        "Add a column that marks where the method had no solution."
    );
    private readonly Option<string?> _output = Flags.Text(
        "--output",
        "CSV",
        "Write the result here instead of to standard output."
    );

    public DischargeCommand(Terminal terminal)
        : base("discharge", "Work out discharge from stage, following the rating's loop.")
    {
        _terminal = terminal;
        _rcm = new RcmInput(_section);
        this.Take([_stage, _method, .. _section.Symbols, _gauge, _backward, _smooth, _slopeRatio]);
        this.Take([.. _rcm.Symbols, _flags, _output, .. _history.Symbols]);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        string? output = parsed.GetValue(_output);
        ResultPaths.Check([output], _history.Paths(parsed));
        DischargeSite site = ReadSite(parsed);
        HistoryFiles files = _history.Read(parsed, _terminal, [site.Gauge]);
        Series series = files.InZoneOf(site.Gauge, files.Find(parsed.GetValue(_stage) ?? ""));
        Reading[] stages = RecordRules.NotEmpty(series, files.Stages(series, site.Gauge.MetresPerUnit));
        CheckDepth(site, series, stages);

        DischargeModel model = ModelFor(parsed, site, stages);
        DischargeEstimate[] estimates = model.Method.NeedsUpstream
            ? _rcm.Estimate(parsed, files, site with { Model = model }, stages, _terminal)
            : model.Estimate(site.Gauge, stages, isCentral: !parsed.GetValue(_backward));

        NoteMethod(model);
        WarnOfFallbacks(model.Method, estimates);
        bool marksFallbacks = parsed.GetValue(_flags);
        _terminal.WriteResult(output, csv =>
            ResultCsv.WriteDischarges(csv, files.Times, stages, estimates, marksFallbacks)
        );
    }

    private DischargeSite ReadSite(ParseResult parsed)
    {
        SiteSettings? settings = _section.Settings(parsed);
        string? gauge = parsed.GetValue(_gauge);
        if (settings is not null && gauge is not null)
        {
            return DischargeSite.Configured(settings, gauge);
        }

        if (gauge is not null)
        {
            throw new InputException("--gauge needs --config.");
        }

        Reach? reach = settings is null ? null : _section.ReachIn(parsed, settings);
        Channel channel = reach?.Channel?.Channel ?? _section.Trapezoid(parsed, needsLength: false);
        return DischargeSite.On(channel, reach);
    }

    private static void CheckDepth(DischargeSite site, Series series, Reading[] stages)
    {
        double deepest = stages.Max(reading => site.Gauge.DepthAt(reading.Time, reading.Value));
        if (site.Model.Channel is not null && deepest > RecordRules.DeepestRiver)
        {
            throw new InputException(
                $"{series.Name.Quoted()} is more than {RecordRules.DeepestRiver} m deep. "
                    + "Check its unit, and that stage is depth above the bed."
            );
        }
    }

    /// <summary>The site's model with the flags applied, and what neither gives taken from the record.</summary>
    private DischargeModel ModelFor(ParseResult parsed, DischargeSite site, Reading[] stages)
    {
        DischargeMethod method = parsed.GetValue(_method) ?? site.Model.Method;
        PowerLoop? loop = method == DischargeMethod.Looped ? site.Model.Loop : null;
        bool needsChannel = method != DischargeMethod.Steady && loop is null;
        if (needsChannel && site.Model.Channel is null)
        {
            throw new InputException($"{method.Name} needs a 'channel' under the gauge's 'discharge'.");
        }

        return site.Model with
        {
            Method = method,
            Loop = loop,
            Rcm = null,
            Smoothing = parsed.GetValue(_smooth) ?? DefaultSmoothing(parsed, site.Model, stages),
            SlopeRatio = parsed.GetValue(_slopeRatio) ?? DefaultSlopeRatio(method, site, stages),
        };
    }

    private Duration DefaultSmoothing(ParseResult parsed, DischargeModel model, Reading[] stages)
    {
        bool isConfigured = parsed.GetValue(_gauge) is not null;
        return isConfigured
            ? model.Smoothing
            : DischargeModel.SmoothingFor(model.Channel, StageRecord.Resolution(stages));
    }

    private static double DefaultSlopeRatio(DischargeMethod method, DischargeSite site, Reading[] stages)
    {
        bool isLacking = method.NeedsSlopeRatio && double.IsInfinity(site.Model.SlopeRatio);
        return isLacking ? StageRecord.SlopeRatio(site.Gauge, stages, site.Model.Channel!) : site.Model.SlopeRatio;
    }

    private void NoteMethod(DischargeModel model)
    {
        string smoothing =
            model.Smoothing > Duration.Zero ? $"smoothed over {model.Smoothing.Brief()}" : "with no smoothing";
        string slopeRatio = model.Method.NeedsSlopeRatio ? $", slope_ratio: {model.SlopeRatio:F1}" : "";
        bool lacksLoop = model.Method == DischargeMethod.Looped && model.Loop is null;
        string loop = lacksLoop ? " With no loop from 'floodforecast rating', it is Jones's formula." : "";
        _terminal.Note($"{model.Method.Name}, {smoothing}{slopeRatio}.{loop}");
    }

    private void WarnOfFallbacks(DischargeMethod method, DischargeEstimate[] estimates)
    {
        int fallbacks = estimates.Count(estimate => estimate.IsFallback);
        if (fallbacks > 0)
        {
            _terminal.Warn(
                $"{method.Name} has no solution at {fallbacks} of {estimates.Length} readings, "
                    + "which fall back on Jones's formula or the steady rating. --flags marks them."
            );
        }
    }
}
