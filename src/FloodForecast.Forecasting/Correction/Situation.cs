using FloodForecast.Forecasting.Flows;

namespace FloodForecast.Forecasting.Correction;

/// <summary>What the trees are told of a step, beside the regression's terms.</summary>
/// <param name="Activity">How lively the river is, m.</param>
/// <param name="Height">At the downstream gauge, m.</param>
/// <param name="Wetness">The soil's, from 0 to 1. It is 0 for a reach with no runoff.</param>
internal readonly record struct Situation(double Activity, double Height, double Wetness)
{
    /// <summary>How many inputs it adds to the terms.</summary>
    public const int Inputs = 3;

    public static Situation Of(RoutedForecast outlook, double activity) =>
        new(activity, outlook.History.Downstream(0), outlook.Runoff?.Runoff.Updated.Wetness ?? 0);

    /// <summary>Writes the trees' inputs: each term over the size, and then itself.</summary>
    /// <param name="size">In metres, above zero.</param>
    public void FillInputs(ReadOnlySpan<float> terms, double size, Span<float> inputs)
    {
        for (int i = 0; i < terms.Length; i++)
        {
            inputs[i] = (float)(terms[i] / size);
        }

        inputs[terms.Length] = (float)Activity;
        inputs[terms.Length + 1] = (float)Height;
        inputs[terms.Length + 2] = (float)Wetness;
    }
}
