using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Flows;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Hydraulics.Tides;

namespace FloodForecast.Forecasting.Calibration.Tides;

/// <summary>A tide at the times of a record. It is quickest when they are asked for in order.</summary>
internal sealed class TideLevels(GaugeTide tide)
{
    /// <summary>A line between levels this close is within a thousandth of the tide's amplitude.</summary>
    private const int StepsInHour = 6;

    private readonly TideTable _table = new(tide, new StepGrid(Duration.FromHours(1) / StepsInHour));

    public static double HoursOf(Instant time) => (time - NodaConstants.UnixEpoch).TotalHours;

    /// <summary>The undamped tide's rise over the same time as a change, m.</summary>
    public double RiseIn(LevelChange change) => At(change.To.Hours) - At(change.From.Hours);

    /// <summary>A record less the tide.</summary>
    public Reading[] RemoveFrom(Reading[] heights) =>
        [.. heights.Select(height => height with { Value = tide.RemoveFrom(height.Value, At(HoursOf(height.Time))) })];

    private double At(double hours)
    {
        double steps = hours * StepsInHour;
        long step = (long)Math.Floor(steps);
        return double.Lerp(_table[step], _table[step + 1], steps - step);
    }
}
