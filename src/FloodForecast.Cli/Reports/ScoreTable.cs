using FloodForecast.Cli.Output;
using FloodForecast.Cli.Reports.Scores;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Scoring;
using FloodForecast.Formats.Pages;

namespace FloodForecast.Cli.Reports;

/// <summary>A reach's scores for the terminal: a verdict, and then tables.</summary>
internal static class ScoreTable
{
    /// <param name="basis">What the scores rest on, if that needs saying.</param>
    public static void Write(TextWriter output, Scorecard scores, string? basis = null)
    {
        Gauge gauge = scores.Reach.Downstream;
        output.WriteLine($"reach {scores.Reach.Id}: {Verdict.Of(scores, scores.Reach.Horizon)}");
        if (basis is not null)
        {
            output.WriteLine(basis);
        }

        WriteSection(
            output,
            $"{gauge.Units.QuantityTitle} at {gauge.Id}. {LeadTable.Meaning}",
            LeadTable.Overall(scores)
        );

        string highWater = gauge.Units.Height(scores.HighWater);
        WriteSection(output, $"In high water, above {highWater}:", LeadTable.InHighWater(scores));
        WriteSection(output, $"In rising high water. {LeadTable.RisingMeaning}", LeadTable.InRisingHighWater(scores));
        WriteSection(
            output,
            $"High and rising at issue. {LeadTable.AtIssueMeaning}",
            LeadTable.HighAndRisingAtIssue(scores)
        );

        Table floods = FloodTable.Of(scores);
        if (floods.Rows.Count > 0)
        {
            WriteSection(output, "Each flood, as forecast less observed:", floods);
        }

        Table alerts = AlertTable.Of(scores);
        if (alerts.Rows.Count > 0)
        {
            WriteSection(output, AlertTable.Meaning, alerts);
        }
    }

    private static void WriteSection(TextWriter output, string title, Table table) =>
        TextTable.Write(output, $"\n{title}", table.Headings, table.Rows);
}
