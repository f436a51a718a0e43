using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Flows;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Correction.Bands;

/// <summary>
/// A reach's bands. One with rain learns three apart, since its errors differ so much: with no forecast of rain, with a
/// real forecast, and with the rain that was later observed.
/// </summary>
internal sealed class ReachBands
{
    private readonly BandModel? _observedRain;
    private readonly BandModel? _forecastRain;
    private readonly BandModel[] _all;

    public ReachBands(Reach reach)
    {
        Plain = new BandModel(reach);
        _all = [Plain];
        if (reach.Model?.Runoff is not null)
        {
            _observedRain = new BandModel(reach, "observed-rain-band");
            _forecastRain = new BandModel(reach, "forecast-rain-band");
            _all = [Plain, _observedRain, _forecastRain];
        }
    }

    /// <summary>The band of a forecast that knows nothing of the rain to come.</summary>
    public BandModel Plain { get; }

    /// <inheritdoc cref="BandModel.Memory"/>
    public int Memory => Plain.Memory;

    public IEnumerable<StatePart> LearntParts() => _all.Select(band => band.LearntPart());

    public IEnumerable<StatePart> WorkingParts() => _all.Select(band => band.WorkingPart());

    /// <summary>The band for what is now expected of the rain.</summary>
    public BandModel For(RoutedForecast outlook)
    {
        if (!outlook.ExpectsRain)
        {
            return Plain;
        }

        return outlook.ComingRain.Kind == RainAhead.Observed ? _observedRain! : _forecastRain!;
    }

    /// <inheritdoc cref="BandModel.Verify"/>
    public void Verify(RoutedForecast outlook, bool mayLearn)
    {
        // Calibration has no real forecasts to learn from. Those miss storms too, so their band
        // starts as the plain one.
        if (outlook.ExpectsRain && For(outlook) == _forecastRain)
        {
            _forecastRain!.StartFrom(Plain);
        }

        foreach (BandModel band in _all)
        {
            band.Verify(outlook, mayLearn);
        }
    }
}
