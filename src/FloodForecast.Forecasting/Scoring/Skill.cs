using FloodForecast.Forecasting.Forecasts;

namespace FloodForecast.Forecasting.Scoring;

/// <summary>The scores of many forecasts at one lead. A score that the outcomes do not define is null.</summary>
internal sealed class Skill
{
    private double _sumOfErrors;
    private double _sumOfSquaredErrors;
    private double _sumOfSquaredChanges;
    private double _meanOutcome;
    private double _sumOfSquaredDeviations;
    private int _countInBand;

    /// <summary>How many forecasts have been scored.</summary>
    public int Count { get; private set; }

    /// <summary>
    /// The Nash-Sutcliffe efficiency: 1 is perfect, and 0 is no better than the mean of the outcomes.
    /// </summary>
    public double? Nse => _sumOfSquaredDeviations > 0 ? 1 - (_sumOfSquaredErrors / _sumOfSquaredDeviations) : null;

    /// <summary>1 is perfect, and 0 is no better than repeating the last reading.</summary>
    public double? PersistenceSkill =>
        _sumOfSquaredChanges > 0 ? 1 - (_sumOfSquaredErrors / _sumOfSquaredChanges) : null;

    /// <summary>The root of the mean squared error, in m or m³/s.</summary>
    public double? Rmse => Count > 0 ? Math.Sqrt(_sumOfSquaredErrors / Count) : null;

    /// <summary>The mean of forecast less observed, in m or m³/s.</summary>
    public double? Bias => Count > 0 ? _sumOfErrors / Count : null;

    /// <summary>The share of outcomes within the 90% band.</summary>
    public double? Coverage => Count > 0 ? (double)_countInBand / Count : null;

    /// <summary>Scores a forecast and its band.</summary>
    public void Add(ForecastPoint forecast, double observed, double atIssue)
    {
        if (observed >= forecast.Low && observed <= forecast.High)
        {
            _countInBand++;
        }

        Add(forecast.Stage, observed, atIssue);
    }

    /// <summary>Scores a forecast that has no band.</summary>
    /// <param name="atIssue">What the gauge read when the forecast was issued.</param>
    public void Add(double forecast, double observed, double atIssue)
    {
        double error = forecast - observed;
        double change = atIssue - observed;
        Count++;
        _sumOfErrors += error;
        _sumOfSquaredErrors += error * error;
        _sumOfSquaredChanges += change * change;

        // Welford's running update of the mean and of the squared deviations from it.
        double deviation = observed - _meanOutcome;
        _meanOutcome += deviation / Count;
        _sumOfSquaredDeviations += deviation * (observed - _meanOutcome);
    }
}
