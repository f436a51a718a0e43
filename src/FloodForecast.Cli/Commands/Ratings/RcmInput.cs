using System.CommandLine;
using FloodForecast.Cli.Inputs;
using FloodForecast.Cli.Output;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.History;
using FloodForecast.Formats.History.Files;

namespace FloodForecast.Cli.Commands.Ratings;

/// <summary>The flags of the rating curve model, which takes a gauge's discharge from that of one upstream.</summary>
internal sealed class RcmInput(SectionInput section)
{
    private readonly Option<string?> _upstreamStage = Flags.Text(
        "--upstream-stage",
        "SERIES",
        "For rcm, with --length."
    );
    private readonly Option<string?> _upstreamDischarge = Flags.Text("--upstream-discharge", "SERIES", "For rcm.");

    public IEnumerable<Symbol> Symbols => [_upstreamStage, _upstreamDischarge];

    /// <summary>Fits the model to the two gauges' records, notes its constants, and applies it to each stage.</summary>
    /// <exception cref="InputException">A flag or a record is missing.</exception>
    public DischargeEstimate[] Estimate(
        ParseResult parsed,
        HistoryFiles files,
        DischargeSite site,
        Reading[] stages,
        Terminal terminal
    )
    {
        DischargeModel model = site.Model;
        string? stageName = parsed.GetValue(_upstreamStage);
        string? dischargeName = parsed.GetValue(_upstreamDischarge);
        double? length = parsed.GetValue(section.Length) ?? site.Reach?.Channel?.Length;
        if (stageName is null || dischargeName is null || length is null)
        {
            throw new InputException($"{model.Method.Name} needs --upstream-stage, --upstream-discharge and --length.");
        }

        bool hasGaugeAbove = site.Reach?.Downstream.Id == site.Gauge.Id && site.Reach.Upstream.Count > 0;
        Gauge upstream = hasGaugeAbove ? site.Reach!.Upstream[0] : new Gauge("upper");
        Series upstreamStage = files.InZoneOf(upstream, files.Find(stageName));
        Reading[] upstreamAreas = model.Areas(upstream, files.Stages(upstreamStage, upstream.MetresPerUnit));
        Reading[] inflow = files.InZoneOf(upstream, files.Find(dischargeName, isDischarge: true)).AsDischarge();
        if (upstreamAreas.Length == 0 || inflow.Length == 0)
        {
            throw new InputException("the upstream gauge has no readings.");
        }

        Reading[] areas = model.Areas(site.Gauge, stages);
        bool isModified = model.Method == DischargeMethod.ModifiedRcm;
        var rcm = RatingCurveModel.Fit(upstream.Id, upstreamAreas, inflow, areas, length.Value, isModified);
        terminal.Note(
            $"For the daemon:  method: rcm, upstream: {upstream.Id}, alpha: {rcm.Alpha:F4}, beta: {rcm.Beta:F2}, "
                + $"travel_time: {rcm.TravelTime.Brief()}"
        );
        return rcm.Estimate(site.Gauge, stages, areas, Velocities(inflow, upstreamAreas));
    }

    private static Reading[] Velocities(Reading[] discharges, Reading[] areas) =>
        [.. discharges.Select(flow => flow with { Value = flow.Value / areas.HeldAt(flow.Time) })];
}
