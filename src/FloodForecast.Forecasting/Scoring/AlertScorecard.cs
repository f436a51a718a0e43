using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Reaches;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Scoring;

/// <summary>Feeds a replay's forecasts to the alert scores of its downstream gauge.</summary>
internal sealed class AlertScorecard(Reach reach, IReadOnlyDictionary<string, Reading[]> stages, Duration latency)
{
    public IReadOnlyList<AlertScore> Scores { get; } = AlertScore.For(reach.Downstream, stages[reach.Downstream.Id]);

    public void Add(Forecast forecast)
    {
        if (Scores.Count == 0)
        {
            return;
        }

        Instant seen = forecast.Issued - Duration.Max(Duration.Zero, latency - reach.Grace);
        Reading[] Recent(string gauge) => stages[gauge].IndexAt(seen) + 1 is var end ? stages[gauge][Math.Max(0, end - Sighting.ReadingsNeeded)..end] : [];
        var evidence = Evidence.Gather(reach.Downstream, reach, forecast, forecast.Issued, Recent);
        foreach (AlertScore score in Scores)
        {
            score.Add(evidence);
        }
    }
}
