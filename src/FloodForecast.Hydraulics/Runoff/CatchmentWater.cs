namespace FloodForecast.Hydraulics.Runoff;

/// <summary>The water in each of a catchment's stores, mm. It is a value, so a forecast can run on a copy.</summary>
internal struct CatchmentWater
{
    public double Soil;
    public double FirstDelay;
    public double SecondDelay;
    public double ThirdDelay;
    public double Slow;
    public double Quick;

    /// <summary>What left the catchment in the last step, mm an hour.</summary>
    public double Flow;

    public readonly double Total => Soil + FirstDelay + SecondDelay + ThirdDelay + Slow + Quick;
}
