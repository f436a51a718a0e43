using FloodForecast.Forecasting.Basin;

namespace FloodForecast.Forecasting.Alerts;

/// <summary>
/// Tells a gauge's tide from its river, so that the flood tide is no flood and the ebb is no collapse.
/// </summary>
internal sealed class TidalStage
{
    private static readonly Duration Hour = Duration.FromHours(1);

    private readonly Reach _reach;
    private readonly Gauge _gauge;
    private readonly GaugeTide _tide;

    private TidalStage(Reach reach, Gauge gauge, GaugeTide tide)
    {
        _reach = reach;
        _gauge = gauge;
        _tide = tide;
    }

    /// <summary>Null if the reach knows of no tide at the gauge.</summary>
    public static TidalStage? Of(Reach reach, string gauge) =>
        reach.TideAt(gauge) is { } tide
            ? new TidalStage(reach, reach.Gauges.First(one => one.Id == gauge), tide)
            : null;

    /// <summary>A reading and its rate of rise, as they would be with no tide.</summary>
    public PresentStage Remove(PresentStage reading)
    {
        double gain = GainAt(reading.Time, reading.Stage);
        double tide = gain * _tide.UndampedAt(reading.Time);
        double tideRise = tide - (gain * _tide.UndampedAt(reading.Time - Hour));
        return new PresentStage(reading.Time, reading.Stage - tide, reading.RiseEachHour - tideRise);
    }

    /// <summary>The highest that the tide lifts the gauge in some hours after a reading, m.</summary>
    public double HighestAfter(PresentStage reading, double hours) =>
        GainAt(reading.Time, reading.Stage)
        * Enumerable.Range(0, (int)hours + 1).Max(hour => _tide.UndampedAt(reading.Time + (Hour * hour)));

    public bool IsEbb(Collapse fall)
    {
        double ebb = GainAt(fall.Before, fall.From) * (_tide.UndampedAt(fall.Before) - _tide.UndampedAt(fall.Time));
        return ebb >= GaugeTide.LeastShareOfEbb * (fall.From - fall.To);
    }

    private double GainAt(Instant time, double stage)
    {
        double height = stage + _reach.HeightOfZero(_gauge, time);
        return _tide.GainAt(_tide.RemoveFrom(height, _tide.UndampedAt(time)));
    }
}
