namespace FloodForecast.Forecasting.Basin;

/// <summary>
/// How the water at a gauge below backs up to the downstream gauge. Heights are those of the gauge below, less any
/// tide, in metres. At sea that is the surge.
/// </summary>
/// <param name="LagHours">The time constant with which the downstream gauge follows it. It may be zero.</param>
/// <param name="Downstream">What a height adds to the downstream one, m, over the calibrated range.</param>
/// <param name="Median">The height that is assumed until the gauge has reported.</param>
/// <param name="LargeChange">A change of its share in 6 h that is passed one time in a hundred, m.</param>
internal sealed record BackwaterModel(double LagHours, Curve Downstream, double Median, double LargeChange)
{
    /// <summary>The span of <see cref="LargeChange"/>.</summary>
    public const double ChangeHours = 6;

    /// <summary>Null if the gauge below has none.</summary>
    public GaugeTide? Tide { get; init; }

    /// <summary>The share of the way to a new height that is made up in a time.</summary>
    public static double ShareFollowed(double hours, double lagHours) =>
        lagHours > 0 ? 1 - Math.Exp(-hours / lagHours) : 1;
}
