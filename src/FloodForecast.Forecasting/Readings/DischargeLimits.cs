namespace FloodForecast.Forecasting.Readings;

/// <summary>
/// How the quality tests differ at a gauge with discharge alone. Zero is a flow like any other there, however long it
/// lasts. A jump or a rate that is configured is tested in discharge, since it is no one change of equivalent stage.
/// </summary>
/// <param name="Jump">The largest change in a quarter of an hour that needs no confirming, m³/s.</param>
/// <param name="Rate">A change faster than this, in m³/s an hour, needs two readings to confirm it.</param>
internal sealed record DischargeLimits(double? Jump = null, double? Rate = null)
{
    /// <summary>A dam may hold one release for weeks. The gauge that it feeds shows whether it truly has.</summary>
    public const double SteadyReleaseHours = 30 * NodaConstants.HoursPerDay;

    /// <summary>The hours after which it is stuck, if neither its configuration nor a calibration gives them.</summary>
    public double? DefaultStuckHours { get; init; }
}
