using FloodForecast.Forecasting.Drills;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Pages;
using FloodForecast.Formats.Pages.Charts;

namespace FloodForecast.Cli.Reports.Drills;

/// <summary>One flood's part of a drill's report.</summary>
/// <param name="Caution">Null unless the model was calibrated on the flood.</param>
internal sealed record FloodSection(string Heading, string Basis, string? Caution, Chart Hydrograph, Table Trials)
{
    public static FloodSection Of(FloodTrials trials)
    {
        DrillFlood flood = trials.Flood;
        return new FloodSection(
            DrillWords.Heading(flood),
            Basis: string.Join(' ', DrillWords.Basis(flood)),
            Caution: flood.WasCalibratedOn ? $"Caution: {DrillWords.Caution(flood)}" : null,
            Plot(flood),
            TrialTable.Of(trials)
        );
    }

    private static Chart Plot(DrillFlood flood)
    {
        Reading[] readings = flood.Rise.Readings;
        DisplayUnits units = flood.Reach.Downstream.Units;
        var chart = new Chart(
            $"The flood of {DrillWords.DateOf(flood)}",
            TimeAxis.Between(readings[0].Time, readings[^1].Time, DateTimeZone.Utc),
            GaugeAxis.Around(readings.Select(reading => reading.Value), units)
        );
        chart.AddLine(ChartStyle.Observed, "the true river", readings.Select(ChartPoint.Of));
        LevelColour colour = LevelColours.Of(flood.Reach.Gauges)[flood.Level.Name];
        chart.AddLevel(flood.Level.Name, flood.Level.Stage, LevelLook.StyleOf(colour));
        chart.AddMoment("this gauge breaks", flood.OnsetAt(flood.Rise));
        return chart;
    }
}
