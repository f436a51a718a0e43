namespace FloodForecast.Forecasting.Readings;

/// <summary>A reading or a level as programs are given it, with no stage that only stands in.</summary>
/// <param name="Stage">In metres. Null at a gauge with discharge alone.</param>
/// <param name="Discharge">In m³/s. Null at any other gauge.</param>
internal readonly record struct PublishedStage(double? Stage, double? Discharge)
{
    /// <param name="stage">Null if there is none to give.</param>
    public static PublishedStage Of(double? stage, bool hasDischargeAlone) =>
        hasDischargeAlone && stage is not null
            ? new PublishedStage(Stage: null, EquivalentStage.Reported(stage.Value))
            : new PublishedStage(stage, Discharge: null);
}
