namespace FloodForecast.Forecasting.Basin;

/// <summary>
/// How a river's flood drowns the tide at a gauge. Heights are the gauge's, less its tide, in metres.
/// </summary>
/// <param name="From">The height up to which the tide is whole.</param>
/// <param name="Halving">How far above that it is halved.</param>
internal sealed record TideDamping(double From, double Halving)
{
    /// <summary>The share of the tide that is left at a height, from 0 to 1.</summary>
    public double GainAt(double height)
    {
        double excess = Math.Max(0, height - From) / Halving;
        return 1 / (1 + (excess * excess));
    }
}
