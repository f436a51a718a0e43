using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Flows;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Replay;

/// <summary>A record's own later rain, as a perfect forecast.</summary>
internal static class ObservedRain
{
    /// <param name="record">For each of <see cref="Reach.Rain"/>, its readings in order of time.</param>
    public static RainForecastSource Of(Reach reach, IReadOnlyList<Reading[]> record)
    {
        var table = new RainTable(reach.Rain, reach.Grid, record);
        int leads = Math.Max(reach.Leads, reach.LearningLeads);
        return (gauge, time) => After(table, reach.Grid, gauge, time, leads);
    }

    private static RainForecast? After(RainTable table, StepGrid grid, int gauge, Instant time, int leads)
    {
        long present = grid.Floor(time);
        if (!table.IsMeasured(present + 1))
        {
            return null;
        }

        var amounts = new Reading[leads];
        for (int lead = 1; lead <= leads; lead++)
        {
            amounts[lead - 1] = new Reading(grid.TimeOf(present + lead), table.At(gauge, present + lead));
        }

        return new RainForecast(time, time, [amounts]) { IsObserved = true };
    }
}
