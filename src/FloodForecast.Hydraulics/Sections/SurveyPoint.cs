namespace FloodForecast.Hydraulics.Sections;

/// <summary>One point of a surveyed cross-section.</summary>
/// <param name="Station">Distance across the river, m.</param>
/// <param name="Elevation">Height of the ground above any fixed reference, m.</param>
public readonly record struct SurveyPoint(double Station, double Elevation);
