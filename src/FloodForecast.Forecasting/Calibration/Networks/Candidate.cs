namespace FloodForecast.Forecasting.Calibration.Networks;

/// <summary>A link that was weighed: that one gauge flows into another.</summary>
/// <param name="Chance">That it is so, from 0 to 1.</param>
internal sealed record Candidate(string From, string To, LinkEvidence Evidence, double Chance);
