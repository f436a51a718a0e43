using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Forecasts;

/// <summary>
/// One reach's forecast from one step. Element i of each array is for i + 1 steps after <paramref name="Issued"/>.
/// </summary>
/// <param name="Reach">The reach's id.</param>
/// <param name="Stages">The median, in metres above the downstream gauge's zero.</param>
/// <param name="Lows">The 5% quantile of the stage.</param>
/// <param name="Highs">The 95% quantile of the stage.</param>
/// <param name="Discharges">In m³/s. They are null where no rating or channel gives them a scale.</param>
/// <param name="Reasons">Why it is degraded, in words for an operator. There are none if it is not.</param>
internal sealed record Forecast(
    string Reach,
    Instant Issued,
    Duration Step,
    double[] Stages,
    double[] Lows,
    double[] Highs,
    double[]? Discharges,
    IReadOnlyList<string> Reasons
)
{
    /// <summary>Stages are rounded to a tenth of a millimetre.</summary>
    public const int StageDigits = 4;

    /// <summary>Discharges are rounded to a litre a second.</summary>
    public const int DischargeDigits = 3;

    /// <summary>Its gauge has discharge alone, so its stages stand in for discharges, and are never shown.</summary>
    public bool HasDischargeAlone { get; init; }

    public bool IsDegraded => Reasons.Count > 0;

    /// <summary>The river, upstream or as forecast, stands higher than any that the model was calibrated on.</summary>
    public bool IsAboveCalibratedRange { get; init; }

    /// <summary>It rests on a gauge's first reading, which no other has confirmed, so it raises no alert.</summary>
    public bool IsTentative { get; init; }

    /// <summary>What enters along the whole reach, m³/s. It is null where that is not estimated.</summary>
    public double? LateralInflow { get; init; }

    public RainAssumption Rain { get; init; }

    public RainAhead RainAhead => Rain.Kind;

    /// <summary>The reach's gauges that were not believed at this step.</summary>
    public IReadOnlyList<GaugeDoubt> Doubts { get; init; } = [];

    /// <summary>
    /// Its gauge's newest reading, if that was taken while rain or another gauge explained a jump. The store keeps it
    /// with the readings, so a forecast that is read back has none.
    /// </summary>
    public Reading? BorneOut { get; init; }

    public IEnumerable<ForecastPoint> Points => Enumerable.Range(0, Stages.Length).Select(i => this[i]);

    public ForecastPoint this[int i] => new(Issued + (Step * (i + 1)), Stages[i], Lows[i], Highs[i], Discharges?[i]);
}
