using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Reaches;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Configuration;
using FloodForecast.Service.Influx;
using FloodForecast.Service.Storage;
using Microsoft.Data.Sqlite;

namespace FloodForecast.Service.Pipeline;

/// <summary>All the reaches of one daemon: journals readings, and steps each reach as it falls due. For one thread.</summary>
internal sealed class Network
{
    private static readonly TimeSpan RestAfterFailure = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan LongestTransaction = TimeSpan.FromMilliseconds(250);

    private readonly Settings _settings;
    private readonly Store _store;
    private readonly TimeProvider _clock;
    private readonly PipelineReporter _reporter;
    private readonly Slot[] _slots;
    private readonly ILookup<string, Slot> _slotsByGauge;

    /// <exception cref="InputException">A stored state comes from a later release.</exception>
    public Network(Settings settings, Store store, TimeProvider clock, PipelineReporter reporter)
    {
        (_settings, _store, _clock, _reporter) = (settings, store, clock, reporter);
        _slots = [.. settings.Reaches.Select(reach => new Slot(reach) { LastArrival = clock.GetTimestamp() })];
        _slotsByGauge = _slots.SelectMany(slot => slot.Reach.Gauges.Select(gauge => (gauge.Id, slot))).ToLookup(pair => pair.Id, pair => pair.slot);
        store.Write(database =>
        {
            Array.ForEach(_slots, slot => RunnerOf(slot, database));
            reporter.Resumed(database, settings);
        });
    }

    /// <summary>Stores readings, and marks the rewinds that they call for, in one transaction.</summary>
    /// <exception cref="SqliteException">Nothing was stored.</exception>
    public void Record(IReadOnlyList<Arrival> arrivals) => Transact((database, committed) =>
    {
        foreach (Arrival arrival in arrivals)
        {
            Slot[] slots = [.. _slotsByGauge[arrival.Gauge]];
            Array.ForEach(slots, slot => RunnerOf(slot, database));

            // Within one message the order means nothing, and oldest first puts none outside the rewind window.
            foreach (FlaggedReading flagged in arrival.Readings.OrderBy(flagged => flagged.Reading.Time))
            {
                long? id = database.AppendReading(arrival.Gauge, flagged, arrival.Received);
                committed.Add(() => _reporter.Stored(arrival.Gauge, flagged, isNew: id is not null));
                if (id is null)
                {
                    continue;
                }

                Enqueue(database, OutboxKind.Reading, id.Value);
                foreach (Slot slot in flagged.Flag.IsUsable() ? slots : [])
                {
                    slot.LastArrival = _clock.GetTimestamp();
                    if (!RunnerOf(slot, database).Admit(database, arrival.Gauge, id.Value, flagged.Reading.Time))
                    {
                        committed.Add(() => _reporter.TooLate(slot.Reach, arrival.Gauge, flagged.Reading));
                    }
                }
            }
        }
    });

    /// <summary>Takes steps that are due, and commits their forecasts with their outbox entries.</summary>
    /// <returns>Whether it did anything, in which case more may be due.</returns>
    /// <exception cref="SqliteException">Nothing was issued.</exception>
    public bool Advance()
    {
        Instant now = _clock.Now();
        Slot[] due = [.. _slots.Where(slot => IsRested(slot) && (slot.Runner?.HasWork(now, IsQuiet(slot)) ?? true)).OrderBy(slot => slot.LastTurn)];
        if (due.Length > 0)
        {
            Transact((database, committed) =>
            {
                long began = _clock.GetTimestamp();
                foreach (Slot slot in due.TakeWhile((_, i) => i == 0 || _clock.GetElapsedTime(began) < LongestTransaction))
                {
                    slot.LastTurn = _clock.GetTimestamp();
                    committed.Add(Turn(slot, database, now));
                }
            });
        }

        return due.Length > 0;
    }

    /// <summary>Reports the gauges that have fallen silent, and the reaches that have stopped for want of them.</summary>
    public void CheckSilence()
    {
        Instant now = _clock.Now();
        foreach (Slot slot in _slots.Where(IsQuiet))
        {
            if (slot.Runner is { } runner)
            {
                _reporter.Silence(slot.Reach, [.. runner.SilentGauges(now)]);
            }
        }
    }

    private bool IsQuiet(Slot slot) => _clock.GetElapsedTime(slot.LastArrival) >= StepSchedule.Lull.ToTimeSpan();

    private bool IsRested(Slot slot) => slot.FailedAt is not { } failed || _clock.GetElapsedTime(failed) >= RestAfterFailure;

    /// <returns>What to report once it is committed.</returns>
    private Action Turn(Slot slot, Database database, Instant now)
    {
        database.Execute("SAVEPOINT turn");
        Action report;
        try
        {
            List<LoggedForecast> issued =
                [.. RunnerOf(slot, database).Advance(database, now, IsQuiet(slot)).Select(forecast => database.AppendForecast(forecast, slot.Reach.Downstream.Id, now))];
            issued.ForEach(forecast => Enqueue(database, OutboxKind.Forecast, forecast.Id));
            (slot.FailedAt, report) = (null, () => _reporter.Issued(slot.Reach, issued));
        }
        catch (Exception failure) when (failure is not SqliteException)
        {
            database.Execute("ROLLBACK TO turn");
            (slot.Runner, slot.FailedAt, report) = (null, _clock.GetTimestamp(), () => _reporter.Failed(slot.Reach, failure));
        }

        database.Execute("RELEASE turn");
        return report;
    }

    private ReachRunner RunnerOf(Slot slot, Database database)
    {
        if (slot.Runner is null && (slot.Runner = new ReachRunner(slot.Reach, database)).WasRedefined)
        {
            _reporter.Redefined(slot.Reach);
        }

        return slot.Runner;
    }

    private void Enqueue(Database database, OutboxKind kind, long item)
    {
        if (_settings.Influx is not null)
        {
            database.Enqueue(InfluxSink.Name, kind, item);
        }
    }

    private void Transact(Action<Database, List<Action>> work)
    {
        List<Action> committed = [];
        try
        {
            _store.Write(database => work(database, committed));
        }
        catch (SqliteException)
        {
            Array.ForEach(_slots, slot => slot.Runner = null);
            throw;
        }

        committed.ForEach(report => report());
    }

    private sealed class Slot(Reach reach)
    {
        public Reach Reach => reach;

        public ReachRunner? Runner { get; set; }

        public long LastArrival { get; set; }

        public long LastTurn { get; set; }

        public long? FailedAt { get; set; }
    }
}
