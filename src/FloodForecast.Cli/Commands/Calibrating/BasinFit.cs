using FloodForecast.Cli.Reports.Basins;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Calibration.Networks;

namespace FloodForecast.Cli.Commands.Calibrating;

/// <summary>A basin's network with its reaches fitted, before any of it is written.</summary>
/// <param name="Outcomes">One for each gauge that had something to be forecast from.</param>
/// <param name="Reaches">Those that were calibrated, each after those that feed it.</param>
/// <param name="Contradicted">The configured reaches that a link takes an upstream gauge from.</param>
internal sealed record BasinFit(
    BasinPlan Plan,
    IReadOnlyList<ReachOutcome> Outcomes,
    IReadOnlyList<Reach> Reaches,
    IReadOnlyList<Reach> Contradicted,
    BasinPage Page
)
{
    /// <summary>Every sentence on what was doubted, refused or left out.</summary>
    public IEnumerable<string> Remarks => Page.Notes.SelectMany(list => list.Notes);
}
