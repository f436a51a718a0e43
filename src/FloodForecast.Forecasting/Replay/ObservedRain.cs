using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Flows;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Replay;

/// <summary>A record's own later rain, as a perfect forecast.</summary>
internal static class ObservedRain
{
    /// <summary>There is no forecast at a step if no gauge measured the rain of the next.</summary>
    /// <param name="record">For each of <see cref="Reach.Rain"/>, its readings in order of time.</param>
    public static RainForecastSource Of(Reach reach, IReadOnlyList<Reading[]> record)
    {
        StepGrid grid = reach.Grid;
        var table = new RainTable(reach.Rain, grid, record);
        RainForecast[] whole = [.. reach.Rain.Select((_, gauge) => WholeRecord(table, grid, gauge))];
        return (gauge, time) => table.IsMeasured(grid.Floor(time) + 1) ? whole[gauge] : null;
    }

    /// <summary>One forecast that serves every step, so that a step allocates nothing.</summary>
    private static RainForecast WholeRecord(RainTable table, StepGrid grid, int gauge)
    {
        var amounts = new Reading[table.Steps];
        for (int row = 0; row < amounts.Length; row++)
        {
            long step = table.FirstStep + row;
            amounts[row] = new Reading(grid.TimeOf(step), table.At(gauge, step));
        }

        Instant start = grid.TimeOf(table.FirstStep - 1);
        return new RainForecast(Arrived: start, start, [amounts]) { IsObserved = true };
    }
}
