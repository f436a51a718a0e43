using FloodForecast.Forecasting.Engine;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.Tests.Simulation.Daemon;
using FloodForecast.Forecasting.Tests.Simulation.Worlds;

namespace FloodForecast.Forecasting.Tests.Simulation.Promises;

/// <summary>The promises about forecasts. No world is excused from them.</summary>
internal sealed class ForecastChecks(World world, SimulatedDaemon daemon, List<Moment> moments)
{
    /// <summary>A gauge is silent once it has missed this many of its readings.</summary>
    private const int MissedReadings = 3;

    public void BandIsOrdered(Verdict verdict)
    {
        foreach (Moment moment in moments)
        {
            foreach (Forecast forecast in moment.Issued)
            {
                verdict.Require(forecast.Points.All(IsOrdered), moment.Hours, "a band is out of order, or no number");
            }
        }
    }

    /// <summary>Compares the daemon with an engine that has the whole record from the start, and never stops.</summary>
    public void StateFollowsFromReadings(Verdict verdict)
    {
        var straight = new ReachEngine(daemon.Reach);
        ReadingQueue[] record = Array.ConvertAll(daemon.Journals, journal =>
            journal.Between(Instant.MinValue, Instant.MaxValue)
        );
        ILookup<Instant, Forecast> standing = daemon.Stepped.Standing.ToLookup(forecast => forecast.Issued);
        while (straight.NextStep(record) is { } step && step <= daemon.Stepped.Engine.Position)
        {
            Instant time = daemon.Reach.Grid.TimeOf(step);
            Forecast? expected = straight.Take(
                step,
                record,
                issue: standing.Contains(time),
                futures: null,
                daemon.RainAt
            );
            foreach (Forecast issued in standing[time])
            {
                verdict.Require(AreSame(issued, expected), (time - World.Start).TotalHours, "the forecasts differ");
            }
        }

        bool isSameState = straight.Save().ToBytes().SequenceEqual(daemon.Stepped.Engine.Save().ToBytes());
        verdict.Require(isSameState, World.Hours, "the states differ");
    }

    public void DoubtIsSaid(Verdict verdict)
    {
        foreach (Moment moment in moments)
        {
            foreach (Forecast forecast in moment.Issued)
            {
                foreach (string gauge in Unheard(moment, forecast).Concat(forecast.Doubts.Select(doubt => doubt.Gauge)))
                {
                    string name = moment.Reach.Sensors.Single(sensor => sensor.Id == gauge).Name;
                    bool isNamed = forecast.Reasons.Any(reason => reason.Contains(name, StringComparison.Ordinal));
                    verdict.Require(isNamed, moment.Hours, "the forecast does not name a gauge that it lacks");
                }

                if (world.Weather is not null && !HasRainForecastAt(forecast.Issued))
                {
                    bool isSaid = forecast.RainAhead == RainAhead.NoneAssumed;
                    verdict.Require(isSaid, moment.Hours, "the forecast does not say that it assumes no more rain");
                }
            }
        }
    }

    private static bool IsOrdered(ForecastPoint point) =>
        double.IsFinite(point.High - point.Low + (point.Discharge ?? 0))
        && point.Low <= point.Stage
        && point.Stage <= point.High;

    private static bool AreSame(Forecast one, Forecast? other) =>
        other is not null
        && one.Points.SequenceEqual(other.Points)
        && one.Reasons.SequenceEqual(other.Reasons)
        && one.Doubts.SequenceEqual(other.Doubts)
        && one.Rain == other.Rain
        && one.IsTentative == other.IsTentative;

    private bool HasRainForecastAt(Instant time) =>
        daemon.RainForecasts.All.Any(one =>
            one.Arrived <= time && time < one.Issued + Duration.FromHours(Weather.ForecastHours)
        );

    private IEnumerable<string> Unheard(Moment moment, Forecast forecast)
    {
        foreach ((int sensor, Site site) in world.Sites.Index())
        {
            Logger logger = world.LoggerAt(site);
            double interval = logger.Habit == Habit.OnChange ? Logger.HeartbeatHours : logger.IntervalHours;
            Duration allowed = Duration.Max(forecast.Step, Duration.FromHours(interval)) * MissedReadings;
            if (forecast.Issued - (moment.Newest[sensor] ?? World.Start) > allowed)
            {
                yield return moment.Reach.Sensors[sensor].Id;
            }
        }
    }
}
