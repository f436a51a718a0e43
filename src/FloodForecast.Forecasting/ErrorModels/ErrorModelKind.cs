using FloodForecast.Forecasting.Reaches;

namespace FloodForecast.Forecasting.ErrorModels;

/// <summary>An error model by the name that users give it.</summary>
internal sealed record ErrorModelKind(string Name, Func<Reach, ErrorModel> Create)
{
    public static readonly ErrorModelKind Autoregressive = new("autoregressive", reach => new AutoregressiveModel(reach.Grid));

    public static readonly ErrorModelKind Kalman =
        new("kalman", reach => new KalmanModel(reach.Model?.Kalman ?? KalmanParameters.For(reach.TravelTime), reach.Step));

    public static readonly ErrorModelKind None = new("none", _ => new PlainRouting());

    public static readonly IReadOnlyList<ErrorModelKind> All = [Autoregressive, Kalman, None];

    private sealed class PlainRouting : ErrorModel
    {
        public override void Predict(Outlook outlook, Span<double> heights) => outlook.Routed.CopyTo(heights);
    }
}
