using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.Scoring;
using FloodForecast.Formats.Pages;
using FloodForecast.Formats.Pages.Charts;

namespace FloodForecast.Cli.Reports.Scores;

/// <summary>One flood as it was observed, beside what was forecast at one of its scored leads.</summary>
internal sealed record FloodHydrograph(string Heading, Chart Chart)
{
    /// <summary>A line breaks at a gap that is longer than both six hours and a twentieth of the flood.</summary>
    private const double ShortestGapSeconds = 6 * 3600;
    private const int GapsEachFlood = 20;

    /// <param name="rain">What each of the reach's rain gauges measured.</param>
    /// <param name="withRainKnown">The same flood with a perfect forecast of the rain, if it is to be compared.</param>
    public static FloodHydrograph Of(
        Reach reach,
        FloodScore score,
        IReadOnlyList<RainInterval[]> rain,
        FloodScore? withRainKnown
    )
    {
        Flood flood = score.Flood;
        DisplayUnits units = reach.Downstream.Units;
        string peak = units.Height(flood.Peak.Value);
        string rise = units.Change(flood.Peak.Value - flood.Rise, flood.Peak.Value);
        string heading = $"{FloodTable.DateOf(flood)}: {peak}, after a rise of {rise}";
        Chart chart = Plot(reach, score, withRainKnown);
        if (rain.Count > 0)
        {
            string name = rain.Count == 1 ? "rain" : $"rain, mean of {rain.Count} gauges";
            chart.ShowRain(units).AddMeasured(name, rain, until: flood.End);
        }

        return new FloodHydrograph(heading, chart);
    }

    private static Chart Plot(Reach reach, FloodScore score, FloodScore? withRainKnown)
    {
        Flood flood = score.Flood;

        // With nothing to route, a flood is seldom foreseen far ahead, so the shortest lead tells most.
        int shown = reach.Upstream.Count == 0 ? 0 : score.Hydrographs.Count / 2;
        (int lead, List<ForecastPoint> forecast) = score.Hydrographs[shown];
        string forecastName = $"forecast {(reach.Step * lead).Brief()} before";
        double longestGap = Math.Max(ShortestGapSeconds, (flood.End - flood.Start).TotalSeconds / GapsEachFlood);

        Chart chart = EmptyChart(flood, forecast, reach.Downstream.Units);
        chart.AddBand("its 90% band", forecast.Select(BandPoint.Of), longestGap);
        chart.AddLine(ChartStyle.Observed, "observed", flood.Readings.Select(ChartPoint.Of), longestGap);
        chart.AddLine(ChartStyle.Forecast, forecastName, forecast.Select(ChartPoint.Of), longestGap);
        if (withRainKnown is not null)
        {
            (_, List<ForecastPoint> known) = withRainKnown.Hydrographs[shown];
            chart.AddLine(ChartStyle.Second, "the same with the rain known", known.Select(ChartPoint.Of), longestGap);
        }

        foreach (Level level in reach.Downstream.Levels.At(flood.Peak.Time))
        {
            chart.AddLevel(level.Name, level.Stage, LevelLook.StyleOf(LevelColours.Of(reach.Gauges)[level.Name]));
        }

        return chart;
    }

    private static Chart EmptyChart(Flood flood, List<ForecastPoint> forecast, DisplayUnits units)
    {
        IEnumerable<double> observed = flood.Readings.Select(reading => reading.Value);
        IEnumerable<double> topOfBand = forecast.Select(point => point.High);
        return new Chart(
            $"The flood of {FloodTable.DateOf(flood)} and its forecasts",
            TimeAxis.Between(flood.Start, flood.End, DateTimeZone.Utc),
            GaugeAxis.Around(observed.Concat(topOfBand), units)
        );
    }
}
