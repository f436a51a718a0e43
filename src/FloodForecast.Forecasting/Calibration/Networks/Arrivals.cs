namespace FloodForecast.Forecasting.Calibration.Networks;

/// <summary>When a source's water arrives at a gauge, by a fit.</summary>
/// <param name="Waves">Each has a lag in rows, and a flow in the gauge's unit for each unit of the source's.</param>
internal sealed record Arrivals((int Lag, double Flow)[] Waves)
{
    public double Total => Waves.Sum(wave => wave.Flow);

    /// <summary>The share that arrives with no lag, as it seems to when one storm falls on both catchments.</summary>
    public double AtOnce => Total > 0 ? Waves.Where(wave => wave.Lag == 0).Sum(wave => wave.Flow) / Total : 0;

    /// <summary>The lag by which half has arrived.</summary>
    public int MedianLag
    {
        get
        {
            double ArrivedBy(int lag) => Waves.Where(wave => wave.Lag <= lag).Sum(wave => wave.Flow);
            return Waves.Select(wave => wave.Lag).Order().FirstOrDefault(lag => ArrivedBy(lag) >= Total / 2);
        }
    }
}
