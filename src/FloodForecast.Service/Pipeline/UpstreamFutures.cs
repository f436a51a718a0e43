using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Journal;
using FloodForecast.Service.Storage.Reaches;

namespace FloodForecast.Service.Pipeline;

/// <summary>Finds in the store what is known of the future at a reach's inputs.</summary>
internal sealed class UpstreamFutures(Reach reach, Database database)
{
    /// <summary>A schedule comes before a forecast, since whoever sent it controls the water.</summary>
    /// <param name="input">An index into <see cref="Reach.Inputs"/>.</param>
    /// <param name="issued">The time of the forecast that is being made.</param>
    public ExpectedStages? At(int input, Instant issued)
    {
        Gauge gauge = reach.Inputs[input];
        return ScheduleOf(gauge, issued) ?? ForecastOf(gauge, issued);
    }

    private ExpectedStages? ScheduleOf(Gauge gauge, Instant issued)
    {
        if (gauge.ScheduleTopic is null && gauge.Feed?.IsPredicted != true)
        {
            return null;
        }

        Reading[]? schedule = database.Schedule(gauge.Id);
        if (schedule is null or [] || schedule[^1].Time <= issued)
        {
            return null;
        }

        return new ExpectedStages(schedule);
    }

    private ExpectedStages? ForecastOf(Gauge gauge, Instant issued)
    {
        if (!reach.Feeders.TryGetValue(gauge.Id, out Reach? feeder))
        {
            return null;
        }

        Instant feedersStep = feeder.Grid.TimeOf(feeder.Grid.Floor(issued));
        LoggedForecast? logged = database.ForecastIssued(feeder.Id, feedersStep);
        return logged is null ? null : ExpectedStages.Of(logged.Forecast);
    }
}
