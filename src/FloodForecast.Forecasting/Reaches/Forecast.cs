namespace FloodForecast.Forecasting.Reaches;

/// <summary>One reach's forecast from one step. Element i of each array is for i + 1 steps after <paramref name="Issued"/>.</summary>
/// <param name="Stages">m above the downstream gauge's zero, to 0.1 mm.</param>
/// <param name="Discharges">m³/s to a litre a second, where a rating or a channel gives them a scale.</param>
/// <param name="Reasons">Why it is degraded, in words for an operator. Empty if it is not.</param>
internal sealed record Forecast(string Reach, Instant Issued, Duration Step, double[] Stages, double[]? Discharges, IReadOnlyList<string> Reasons)
{
    public const int StageDigits = 4;
    public const int DischargeDigits = 3;

    public bool IsDegraded => Reasons.Count > 0;

    public IEnumerable<ForecastPoint> Points =>
        Stages.Select((stage, i) => new ForecastPoint(Issued + (Step * (i + 1)), stage, null, null, Discharges?[i]));
}

internal readonly record struct ForecastPoint(Instant Time, double Stage, double? Low, double? High, double? Discharge);
