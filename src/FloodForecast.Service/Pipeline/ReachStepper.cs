using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Pipeline.Alerts;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Journal;
using FloodForecast.Service.Storage.Queueing;
using FloodForecast.Service.Storage.Reaches;
using Microsoft.Data.Sqlite;

namespace FloodForecast.Service.Pipeline;

/// <summary>
/// Gives the reaches that are due a turn each, and stores their forecasts in the caller's transaction.
/// </summary>
internal sealed class ReachStepper(
    SiteSettings settings,
    LiveReaches reaches,
    TimeProvider clock,
    PipelineReporter reporter,
    GaugeWatch watch
)
{
    /// <summary>
    /// With more reaches, a line for each forecast would make the system's journal drop lines that matter.
    /// </summary>
    private const int MostReachesLogged = 100;

    private const int ReachesInBatchForEachCore = 8;

    /// <summary>No new batch is begun after this long, so that readings do not wait to be acknowledged.</summary>
    private static readonly TimeSpan LongestTransaction = TimeSpan.FromMilliseconds(250);

    /// <summary>Takes the reaches in the order given. Those that there is no time for stay due.</summary>
    /// <exception cref="SqliteException">The store failed. Any other failure stops only its own reach.</exception>
    public void TakeTurns(Database database, LiveReach[] due, Instant now)
    {
        long began = clock.GetTimestamp();
        foreach (LiveReach[] batch in due.Chunk(ReachesInBatchForEachCore * Environment.ProcessorCount))
        {
            foreach (Outcome outcome in StepOnEveryCore(database, batch, now))
            {
                Store(database, outcome, now);
            }

            if (clock.GetElapsedTime(began) >= LongestTransaction)
            {
                return;
            }
        }
    }

    /// <summary>
    /// Issues a reach's latest forecast again as one that raises no alert. It is for a forecast that was made from a
    /// wrong reading, where no reading is left to make another from.
    /// </summary>
    public void Disown(Database database, LiveReach live, string reason, Instant now)
    {
        if (database.LatestForecast(live.Reach.Id) is not { } latest)
        {
            return;
        }

        Forecast disowned = latest.Forecast with { IsTentative = true, Reasons = [reason] };
        QueueForDelivery(database, [database.AppendForecast(disowned, latest.Gauge, now)]);
    }

    private static Outcome[] StepOnEveryCore(Database database, LiveReach[] batch, Instant now)
    {
        // Making a runner writes to the store, so that is done first, on this thread.
        ReachRunner[] runners = Array.ConvertAll(batch, live => live.Runner(database));
        ReachRunner.Moment[] moments = Array.ConvertAll(batch, live => live.MomentAt(now));
        var outcomes = new Outcome[batch.Length];
        Parallel.For(0, batch.Length, i =>
        {
            try
            {
                outcomes[i] = new Outcome(batch[i], runners[i].Advance(database, moments[i]), Failure: null);
            }
            catch (Exception failure)
            {
                outcomes[i] = new Outcome(batch[i], Turn: null, failure);
            }
        });
        return outcomes;
    }

    private void Store(Database database, Outcome outcome, Instant now)
    {
        if (outcome.Failure is SqliteException)
        {
            throw outcome.Failure;
        }

        Exception? failure = outcome.Failure
            ?? database.Attempt(() => Issue(database, outcome.Reach, outcome.Turn!, now));
        if (failure is null)
        {
            outcome.Reach.NoteTurn();
            return;
        }

        outcome.Reach.NoteFailure();
        database.AfterCommit(() => reporter.Failed(outcome.Reach.Reach, failure));
    }

    private void Issue(Database database, LiveReach live, ReachRunner.Turn turn, Instant now)
    {
        string gauge = live.Reach.Downstream.Id;
        live.Runner(database).Store(database, turn);
        reporter.LostParts(live.Reach, turn.LostParts);
        List<LoggedForecast> issued = [.. turn.Forecasts.Select(one => database.AppendForecast(one, gauge, now))];
        foreach (Reading reading in turn.Forecasts.Select(one => one.BorneOut).OfType<Reading>())
        {
            database.BearOut(gauge, reading);
        }

        if (issued.Count > 0)
        {
            QueueForDelivery(database, issued);
            watch.Touch(gauge);
            ReviseBelow(database, live, issued[0].Forecast.Issued);
        }

        bool isRoutine = reaches.All.Count > MostReachesLogged;
        database.AfterCommit(() => reporter.Issued(live.Reach, issued, isRoutine));
    }

    /// <summary>InfluxDB keeps every forecast, and the broker only the latest.</summary>
    private void QueueForDelivery(Database database, List<LoggedForecast> issued)
    {
        if (settings.Influx is not null)
        {
            foreach (LoggedForecast forecast in issued)
            {
                database.Enqueue(Queues.Influx, OutboxKind.Forecast, forecast.Id);
            }
        }

        MqttQueue.Enqueue(database, settings, issued[^1]);
    }

    /// <summary>A reach's new forecast is the future inflow of the reaches that it feeds.</summary>
    private void ReviseBelow(Database database, LiveReach feeder, Instant from)
    {
        foreach (LiveReach below in reaches.At(feeder.Reach.Downstream.Id).Where(one => one.Feeders.Contains(feeder)))
        {
            below.Runner(database).Revise(database, from);
        }
    }

    /// <summary>A reach's turn, or else why it has none.</summary>
    private readonly record struct Outcome(LiveReach Reach, ReachRunner.Turn? Turn, Exception? Failure);
}
