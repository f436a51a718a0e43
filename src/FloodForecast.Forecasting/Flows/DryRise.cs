using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Flows;

/// <summary>
/// Notices a headwater that rises into flood though its rain gauges have long been dry, or by far more than
/// their last rain explains. They are blocked, the storm missed them, or the water is melting snow. In each case they
/// do not show what feeds the river.
/// Times are milliseconds since 1970.
/// </summary>
/// <param name="responseHours">How long after a burst of rain the river usually crests.</param>
internal sealed class DryRise(StageRange range, double responseHours)
{
    /// <summary>The flood of the last rain has stopped rising after this many response times, or these hours.</summary>
    private const double ResponsesToCrest = 3;
    private const double LeastHoursToCrest = 6;

    /// <summary>A flood is a rise by this share of the way from the usual height to the highest.</summary>
    private const double ShareOfGreatestFlood = 0.2;

    /// <summary>The gauges are believed again once the river has lost this share of such a rise.</summary>
    private const double ShareLost = 0.5;

    /// <summary>Just after rain, a sound gauge's runoff may miss by one such rise. It takes this many.</summary>
    private const double FloodsUnexplained = 2;

    private readonly double _flood = Math.Max(
        ShareOfGreatestFlood * (range.Highest - range.Median),
        range.High - range.Lowest
    );

    private readonly double _timeToCrest =
        Math.Max(LeastHoursToCrest, ResponsesToCrest * responseHours) * NodaConstants.MillisecondsPerHour;

    private long _drySince = GaugeFeed.Never;
    private long _since = GaugeFeed.Never;
    private double _lowest = double.MaxValue;
    private double _lowestSinceRain = double.MaxValue;

    /// <summary>When the rise was noticed. Null if there is none.</summary>
    public long? Since => _since == GaugeFeed.Never ? null : _since;

    public StatePart Part() => new("rain-dry-rise", Version: 2, Transfer);

    /// <param name="isDry">Some gauge is reporting, and none has just had a shower.</param>
    /// <param name="height">The river's, m. Null if that is not known.</param>
    public void Follow(long time, bool isDry, double? height)
    {
        if (!isDry || _drySince == GaugeFeed.Never)
        {
            _drySince = time;
            _since = GaugeFeed.Never;
            _lowest = double.MaxValue;
            _lowestSinceRain = double.MaxValue;
        }

        _lowestSinceRain = Math.Min(_lowestSinceRain, height ?? double.MaxValue);
        if (height is null || time - _drySince < _timeToCrest)
        {
            return;
        }

        _lowest = Math.Min(_lowest, height.Value);
        double rise = height.Value - _lowest;
        if (rise < (1 - ShareLost) * _flood)
        {
            _since = GaugeFeed.Never;
        }
        else if (rise > _flood && Since is null)
        {
            _since = time;
        }
    }

    /// <summary>Catches gauges that stop in mid-storm, when the river is due to rise for a while anyway.</summary>
    /// <param name="unexplained">See <see cref="RunoffShare.UnexplainedRise"/>.</param>
    /// <param name="height">The river's, m.</param>
    public void FollowRunoff(long time, double unexplained, double height)
    {
        bool isDry = time > _drySince;
        bool hasRisen = height - _lowestSinceRain > (1 - ShareLost) * _flood;
        if (isDry && hasRisen && unexplained > FloodsUnexplained * _flood && Since is null)
        {
            _since = time;

            // The misses include a fall that never came, so the rise may seem to start lower than the river will go.
            _lowest = Math.Max(range.Median, height - unexplained);
        }
    }

    private void Transfer(StateCodec codec)
    {
        codec.Transfer(ref _drySince);
        codec.Transfer(ref _since);
        codec.Transfer(ref _lowest);
        codec.Transfer(ref _lowestSinceRain);
    }
}
