using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.Scoring;
using FloodForecast.Formats.Pages;

namespace FloodForecast.Cli.Reports.Scores;

/// <summary>Tabulates the errors in each flood's peak, timing and volume, with a row for each lead.</summary>
internal static class FloodTable
{
    public static Table Of(Scorecard scores)
    {
        DisplayUnits units = scores.Reach.Downstream.Units;
        string unit = units.Symbol;
        string[] headings = ["flood", $"peak {unit}", "lead", $"peak error {unit}", "timing h", "volume"];
        return new Table("Errors in each flood", headings, [.. scores.Floods.SelectMany(flood => Rows(flood, units))]);
    }

    /// <summary>A flood is known by the date of its peak in UTC, as in 2026-07-06.</summary>
    public static string DateOf(Flood flood) => flood.Peak.Time.Iso()[.."yyyy-mm-dd".Length];

    private static IEnumerable<string[]> Rows(FloodScore score, DisplayUnits units)
    {
        string date = DateOf(score.Flood);
        string peak = units.Number(score.Flood.Peak.Value);
        foreach (FloodErrors errors in score.Errors)
        {
            yield return
            [
                date,
                peak,
                errors.Lead.Brief(),
                Cell.Number(errors.Peak / units.SymbolSize, decimals: 2),
                Cell.Number(errors.Timing.TotalHours, decimals: 1),
                Cell.Percent(errors.Volume, decimals: 1),
            ];

            // Only a flood's first row names it.
            date = "";
            peak = "";
        }
    }
}
