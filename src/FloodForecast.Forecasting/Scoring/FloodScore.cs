using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Scoring;

/// <summary>How one flood was forecast at a quarter, a half and the whole of the horizon.</summary>
internal sealed class FloodScore(Reach reach, Flood flood)
{
    public Flood Flood => flood;

    /// <summary>One for each of those leads, shortest first.</summary>
    public IReadOnlyList<LeadHydrograph> Hydrographs { get; } =
    [.. ScoredLeads(reach.Leads).Select(lead => new LeadHydrograph(lead, []))];

    /// <summary>The errors at each lead whose forecasts span the flood's peak.</summary>
    public IEnumerable<FloodErrors> Errors =>
        Hydrographs.Where(hydrograph => hydrograph.Spans(flood.Peak.Time)).Select(ErrorsOf);

    /// <summary>Keeps the points of a forecast that fall within the flood. Add forecasts in order of time.</summary>
    public void Add(Forecast forecast)
    {
        if (forecast.Issued > flood.End || forecast.Issued + reach.Horizon < flood.Start)
        {
            return;
        }

        foreach (LeadHydrograph hydrograph in Hydrographs)
        {
            ForecastPoint point = forecast[hydrograph.Lead - 1];
            if (point.Time >= flood.Start && point.Time <= flood.End)
            {
                hydrograph.Points.Add(point);
            }
        }
    }

    /// <summary>In steps, rounded up.</summary>
    private static IEnumerable<int> ScoredLeads(int horizon)
    {
        int quarter = (horizon + 3) / 4;
        int half = (horizon + 1) / 2;
        return new[] { quarter, half, horizon }.Distinct();
    }

    private FloodErrors ErrorsOf(LeadHydrograph hydrograph)
    {
        ForecastPoint peak = hydrograph.Points.MaxBy(point => point.Stage);
        DisplayUnits units = reach.Downstream.Units;
        return new FloodErrors(
            Lead: reach.Step * hydrograph.Lead,
            Peak: units.Measured(peak.Stage) - units.Measured(flood.Peak.Value),
            Timing: peak.Time - MiddleOfCrest(),
            Volume: VolumeError(hydrograph.Points)
        );
    }

    /// <summary>A gauge that is read to the centimetre shows a flat crest, whose middle is the peak's time.</summary>
    private Instant MiddleOfCrest()
    {
        Reading[] crest = Array.FindAll(flood.Readings, reading => reading.Value == flood.Peak.Value);
        return crest[crest.Length / 2].Time;
    }

    private double? VolumeError(List<ForecastPoint> points)
    {
        // Without a rating, the area of the hydrograph above its lowest stage stands in for the volume.
        double lowest = flood.Readings.Min(reading => reading.Value);
        double Flow(Instant time, double stage) => reach.DischargeAt(time, stage) ?? stage - lowest;
        double Observed(ForecastPoint point) => flood.Readings.ValueAt(point.Time, Duration.MaxValue) ?? point.Stage;

        double forecastVolume = points.Sum(point => Flow(point.Time, point.Stage));
        double observedVolume = points.Sum(point => Flow(point.Time, Observed(point)));
        return observedVolume > 0 ? (forecastVolume / observedVolume) - 1 : null;
    }
}
