using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Telemetry;
using FloodForecast.Service.Intake;
using FloodForecast.Service.Pipeline.Alerts;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Acts;
using FloodForecast.Service.Storage.Importing;
using FloodForecast.Service.Storage.Journal;
using FloodForecast.Service.Storage.Queueing;

namespace FloodForecast.Service.Pipeline;

/// <summary>
/// Stores what has arrived for a gauge, and tells the reaches that use it, in the caller's transaction.
/// </summary>
internal sealed class ArrivalRecorder(
    SiteSettings settings,
    LiveReaches reaches,
    PipelineReporter reporter,
    GaugeWatch watch
)
{
    public void Record(Database database, Arrival arrival)
    {
        // A reload may have taken the gauge away since its message was decoded.
        if (settings.GaugeById(arrival.Gauge) is null)
        {
            return;
        }

        // A runner notes the newest stored reading when it is made, so it is made before these are stored.
        foreach (LiveReach reach in reaches.At(arrival.Gauge))
        {
            reach.Runner(database);
        }

        arrival.Amendment?.Invoke(database);
        ChangeBadPeriod(database, arrival);
        Withdraw(database, arrival);
        Retract(database, arrival);
        SaveSchedule(database, arrival);
        SaveRainForecast(database, arrival);
        database.AfterCommit(() => reporter.Arrived(settings, arrival));

        // Oldest first puts none of a message's readings outside the rewind window.
        foreach (FlaggedReading reading in Dated(database, arrival).OrderBy(flagged => flagged.Reading.Time))
        {
            Journal(database, arrival, FlagIfClockWasReset(database, arrival.Gauge, reading));
        }
    }

    /// <summary>Has InfluxDB sent rows of the journal that are new, or whose flags have changed.</summary>
    public void QueueForInflux(Database database, params IEnumerable<long> readingIds)
    {
        foreach (long id in settings.Influx is null ? [] : readingIds)
        {
            database.Enqueue(Queues.Influx, OutboxKind.Reading, id);
        }
    }

    private static IReadOnlyList<FlaggedReading> Dated(Database database, Arrival arrival) =>
        RepeatedHour.Resolve(arrival.Readings, arrival.SecondPasses, arrival.Received, stored: (from, to) =>
            database.SentBySensor(arrival.Gauge, from, to)
        );

    private static FlaggedReading FlagIfClockWasReset(Database database, string gauge, FlaggedReading flagged)
    {
        if (flagged.Flag != ReadingFlag.Ok)
        {
            return flagged;
        }

        bool wasReset = ReadingScreen.IsFromResetClock(flagged.Reading.Time, () => database.NewestReading(gauge));
        return wasReset ? flagged with { Flag = ReadingFlag.Clock } : flagged;
    }

    /// <summary>Changes which readings count, and has the reaches take them again.</summary>
    private void ChangeBadPeriod(Database database, Arrival arrival)
    {
        if (arrival.BadPeriod is not { } period)
        {
            return;
        }

        if (period.IsRemoved)
        {
            database.RemoveBadPeriod(arrival.Gauge, period.From, period.To);
        }
        else
        {
            database.AddBadPeriod(arrival.Gauge, period.From, period.To, period.Marked.By, period.Marked.Reason);
        }

        QueueForInflux(database, database.UsableRowsBetween(arrival.Gauge, period.From, period.To));
        Retake(database, arrival.Gauge, period.From);
        Share(database, arrival, period);
    }

    /// <summary>Withdraws a staff reading, so that the sensor's reading of that time counts again.</summary>
    private void Withdraw(Database database, Arrival arrival)
    {
        if (arrival.Withdraws is not { } id || arrival.Signature is null)
        {
            return;
        }

        List<StaffEntry> withdrawn = database.WithdrawStaffReading(arrival.Gauge, id, arrival.Signature);
        foreach (StaffEntry entry in withdrawn)
        {
            QueueForInflux(database, entry.Id);
            QueueForInflux(database, database.UsableRowsBetween(entry.Gauge, entry.Reading.Time, entry.Reading.Time));
            Retake(database, entry.Gauge, entry.Reading.Time);
            database.AfterCommit(() => reporter.Withdrawn(entry));
        }

        // If it had been corrected, the correction stands and nothing has changed.
        Reading? last = withdrawn.MaxBy(entry => entry.Id)?.Reading;
        if (last is { } gone && database.StandingStaffReadingAt(arrival.Gauge, gone.Time) is null)
        {
            Share(database, arrival, new StaffReadingAct(gone.Time, gone.Value, arrival.Signature, IsWithdrawn: true));
        }
    }

    /// <summary>Stops using the readings that their source has taken back.</summary>
    private void Retract(Database database, Arrival arrival)
    {
        foreach (Instant time in arrival.Retracted)
        {
            QueueForInflux(database, database.RetractReading(arrival.Gauge, time));
            Retake(database, arrival.Gauge, time);
        }
    }

    private void Share(Database database, Arrival arrival, OperatorAct act)
    {
        if (!arrival.IsFromPeer)
        {
            MqttQueue.Share(database, settings, arrival.Gauge, act, arrival.Received);
        }
    }

    private void Retake(Database database, string gauge, Instant from)
    {
        foreach (LiveReach reach in reaches.At(gauge))
        {
            reach.Runner(database).Retake(database, from);
        }

        watch.Touch(gauge);
    }

    /// <summary>Stores a new schedule, and has the reaches below the gauge issue their forecasts again.</summary>
    private void SaveSchedule(Database database, Arrival arrival)
    {
        Reading[]? schedule = arrival.Schedule;
        if (schedule is not null && arrival.Source is not null)
        {
            database.DropKeptMessagesBefore(arrival.Source);
        }

        if (schedule is null || !database.SaveSchedule(arrival.Gauge, schedule))
        {
            return;
        }

        database.AfterCommit(() => reporter.Scheduled(arrival.Gauge, schedule));
        foreach (LiveReach below in reaches.At(arrival.Gauge).Where(live => live.Reach.Downstream.Id != arrival.Gauge))
        {
            below.Runner(database).Revise(database, Instant.MinValue);
        }
    }

    /// <summary>Stores a rain forecast. A step that was taken while it waited to be stored is taken again.</summary>
    private void SaveRainForecast(Database database, Arrival arrival)
    {
        if (arrival.RainForecast is not { } forecast)
        {
            return;
        }

        bool isNew = database.SaveRainForecast(arrival.Gauge, forecast);
        database.AfterCommit(() => reporter.RainForecastCame(arrival.Gauge, forecast, isNew));
        if (!isNew)
        {
            return;
        }

        foreach (LiveReach reach in reaches.At(arrival.Gauge))
        {
            reach.Runner(database).Retake(database, forecast.Arrived);
        }
    }

    private void Journal(Database database, Arrival arrival, FlaggedReading flagged)
    {
        long? id = database.AppendReading(arrival.Gauge, flagged, arrival.Received);
        database.AfterCommit(() => reporter.Stored(arrival.Gauge, flagged, isNew: id is not null));
        if (arrival.Signature is not null)
        {
            // Even a repeat is shared, since it overrules what was done at the other daemon meanwhile.
            (Instant time, double stage) = (flagged.Reading.Time, flagged.Reading.Value);
            Share(database, arrival, new StaffReadingAct(time, stage, arrival.Signature, IsWithdrawn: false));
        }

        if (id is null)
        {
            database.KeepIfImported(arrival.Gauge, flagged.Reading);
            return;
        }

        if (arrival.Signature is { } signed)
        {
            database.SignStaffReading(id.Value, arrival.Gauge, signed);
            database.AfterCommit(() => reporter.Entered(arrival.Gauge, flagged.Reading, signed));
        }

        QueueForInflux(database, id.Value);
        watch.Touch(arrival.Gauge);
        if (flagged.Flag.IsUsable())
        {
            Admit(database, arrival.Gauge, id.Value, flagged.Reading);
        }
    }

    private void Admit(Database database, string gauge, long readingId, Reading reading)
    {
        foreach (LiveReach live in reaches.At(gauge))
        {
            live.NoteArrival();
            bool isInTime = live.Runner(database).Admit(database, gauge, readingId, reading.Time);
            if (!isInTime)
            {
                database.AfterCommit(() => reporter.TooLate(live.Reach, gauge, reading));
            }
        }
    }
}
