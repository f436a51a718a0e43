using System.CommandLine;
using FloodForecast.Cli.Inputs;
using FloodForecast.Cli.Output;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Flows;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.History;
using FloodForecast.Formats.History.Files;

namespace FloodForecast.Cli.Commands.Routing;

/// <summary>The flags that say which series make up a flood to route.</summary>
internal sealed class FloodInput
{
    private readonly Option<string?> _stage = Flags.Text(
        "--stage",
        "SERIES",
        "The upstream stage, as depth above the bed."
    );
    private readonly Option<string?> _discharge = Flags.Text("--discharge", "SERIES", "Or the upstream discharge.");
    private readonly Option<string?> _downstreamStage = Flags.Text(
        "--downstream-stage",
        "SERIES",
        "Estimate the lateral inflow, as that which makes the routed stage meet this one."
    );
    private readonly Option<string?> _lateral = Flags.Text(
        "--lateral",
        "SERIES",
        "Or the known discharge that enters along the whole reach."
    );
    private readonly Option<string?> _tailwater = Flags.Text(
        "--tailwater",
        "SERIES",
        "The stage that holds the river back, for dynamic and diffusive."
    );
    private readonly Option<string?> _observed = Flags.Text(
        "--observed",
        "SERIES",
        "The downstream discharge, to fit muskingum or kalinin-milyukov to, or to compare with."
    );

    public IEnumerable<Symbol> Symbols => [_stage, _discharge, _downstreamStage, _lateral, _tailwater, _observed];

    public bool IsStage(ParseResult parsed) => parsed.GetValue(_stage) is not null;

    public bool HasTailwater(ParseResult parsed) => parsed.GetValue(_tailwater) is not null;

    public bool HasObserved(ParseResult parsed) => parsed.GetValue(_observed) is not null;

    /// <exception cref="InputException">The flags name no inflow, or two.</exception>
    public void CheckOneInflow(ParseResult parsed)
    {
        bool isDischarge = parsed.GetValue(_discharge) is not null;
        if (IsStage(parsed) == isDischarge)
        {
            throw new InputException("give the inflow with either --stage or --discharge.");
        }
    }

    /// <param name="reach">
    /// The configured reach, whose gauges give the units and datums. Without one, stage is depth.
    /// </param>
    public RecordedFlood Read(
        ParseResult parsed,
        HistoryFiles files,
        ChannelReach channel,
        Reach? reach,
        Terminal terminal
    )
    {
        string name = parsed.GetValue(_stage) ?? parsed.GetValue(_discharge) ?? "";
        Gauge? inlet = reach?.Upstream is [var first, ..] ? first : null;
        Series series = files.InZoneOf(inlet, files.Find(name, isDischarge: !IsStage(parsed)));
        RecordedFlood flood = IsStage(parsed)
            ? FromStage(files, series, channel, reach)
            : new RecordedFlood(series.AsDischarge(), IsDepth: false);
        new InflowCheck(series, flood.Inflow, flood.IsDepth).Run(channel, terminal);

        Series? outlet = parsed.GetValue(_downstreamStage) is { } outletName ? files.Find(outletName) : null;
        return flood with
        {
            OutletDepths = outlet is null ? null : Depths(files, outlet, reach?.Downstream),
            Lateral = Discharges(files, parsed.GetValue(_lateral), inlet),
            Tailwater = Tailwater(parsed, files, channel.Boundary?.Gauge),
        };
    }

    /// <summary>The downstream discharge, m³/s, or null if none is named.</summary>
    public Reading[]? Observed(ParseResult parsed, HistoryFiles files, Reach? reach) =>
        Discharges(files, parsed.GetValue(_observed), reach?.Downstream);

    private static RecordedFlood FromStage(HistoryFiles files, Series series, ChannelReach channel, Reach? reach)
    {
        if (reach?.Upstream[0] is { HasDischargeAlone: true } gauge)
        {
            throw new InputException($"gauge {gauge.Id.Quoted()} has no stage, so give its inflow with --discharge.");
        }

        // A pool, and the channel below one, can take only discharge.
        Gauge? inlet = reach?.Upstream is [var first, ..] ? first : null;
        bool hasPool = channel.Reservoir is not null || inlet?.Reservoir is not null;
        if (reach is null || inlet is null || !hasPool)
        {
            return new RecordedFlood(Depths(files, series, inlet), IsDepth: true);
        }

        Reading[] discharges = [.. files.Stages(series).Select(stage => RatedInflow(reach, stage))];
        return new RecordedFlood(discharges, IsDepth: false);
    }

    private static Reading RatedInflow(Reach reach, Reading stage) =>
        stage with
        {
            Value = reach.InflowAt(reach.Upstream[0], stage.Time, stage.Value) ?? 0,
        };

    private Reading[]? Tailwater(ParseResult parsed, HistoryFiles files, Gauge? boundaryGauge)
    {
        if (parsed.GetValue(_tailwater) is { } name)
        {
            return Depths(files, files.Find(name), boundaryGauge);
        }

        if (boundaryGauge is null)
        {
            return null;
        }

        Series series = files.SeriesOf(boundaryGauge) ?? throw files.Lacks(boundaryGauge);
        return Depths(files, series, boundaryGauge);
    }

    private static Reading[] Depths(HistoryFiles files, Series series, Gauge? gauge)
    {
        Reading[] stages = RecordRules.NotEmpty(
            series,
            files.Stages(files.InZoneOf(gauge, series), gauge?.MetresPerUnit ?? 1)
        );
        if (gauge is null)
        {
            return stages;
        }

        return [.. stages.Select(stage => stage with { Value = gauge.DepthAt(stage.Time, stage.Value) })];
    }

    private static Reading[]? Discharges(HistoryFiles files, string? name, Gauge? gauge)
    {
        if (name is null)
        {
            return null;
        }

        Series series = files.InZoneOf(gauge, files.Find(name, isDischarge: true));
        return RecordRules.NotEmpty(series, series.AsDischarge());
    }
}
