using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Reaches;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Service.Storage;

namespace FloodForecast.Service.Pipeline;

/// <summary>
/// Keeps one reach's engine in step with the journal: rewinds it for late readings, and saves its checkpoints. All that
/// it holds is a copy of the store, so after a failed transaction it is thrown away and made again.
/// </summary>
internal sealed class ReachRunner
{
    private const int StepsBetweenCheckpoints = 24;

    /// <summary>A long catch-up is cut into turns, so that readings are still acknowledged meanwhile.</summary>
    private const int StepsEachTurn = 400;

    private readonly StepGrid _grid;
    private readonly string[] _gauges;
    private readonly Instant?[] _newest;
    private ReachProgress _progress;
    private ReachEngine? _engine;
    private Instant? _baseTime;
    private long _lastCheckpoint;
    private long? _doneThrough;

    /// <exception cref="InputException">The base state comes from a later release.</exception>
    public ReachRunner(Reach reach, Database database)
    {
        (Reach, _grid, _gauges) = (reach, reach.Grid, [.. reach.Gauges.Select(gauge => gauge.Id)]);
        _newest = [.. _gauges.Select(database.NewestReading)];
        ReachProgress? saved = database.Progress(reach.Id);
        if (saved?.Fingerprint != reach.Fingerprint)
        {
            // Stored readings warm a new or changed reach. They are history, so only their last step is issued.
            WasRedefined = saved is not null;
            Instant? last = saved?.LastIssued ?? Newest;
            saved = new ReachProgress(reach.Fingerprint, last is null ? null : _grid.TimeOf(_grid.Floor(last.Value)), OwesRevision: last is not null);
            database.DropStates(reach.Id);
            database.SaveProgress(reach.Id, saved);
        }

        _progress = saved;
        _baseTime = database.BaseTime(reach.Id);
        _engine = Restore(database);
    }

    public Reach Reach { get; }

    /// <summary>Its configuration or model differs from the one that the stored state was for.</summary>
    public bool WasRedefined { get; }

    /// <summary>The newest reading of any of its gauges.</summary>
    public Instant? Newest => _newest.Max();

    private long? LastIssued => _progress.LastIssued is { } time ? _grid.Floor(time) : null;

    /// <summary>Takes note of a usable reading, in the transaction that stores it.</summary>
    /// <returns>False if it is too late to change the state.</returns>
    public bool Admit(Database database, string gauge, long readingId, Instant time)
    {
        if (time < Newest - Reach.Rewind || time <= _baseTime)
        {
            database.MarkTooLate(Reach.Id, readingId);
            return false;
        }

        int index = Array.IndexOf(_gauges, gauge);
        _newest[index] = _newest[index] > time ? _newest[index] : time;
        _doneThrough = null;
        if (time <= _progress.LastIssued)
        {
            _engine = _engine?.Position >= _grid.Ceiling(time) ? null : _engine;
            database.DropCheckpoints(Reach.Id, time);
            Save(database, _progress with { OwesRevision = true });
        }

        return true;
    }

    public bool HasWork(Instant now, bool isQuiet) => _engine is null || Target(_engine, now, isQuiet) > (_doneThrough ?? long.MinValue);

    /// <summary>Takes one turn's worth of the steps that are due.</summary>
    public List<Forecast> Advance(Database database, Instant now, bool isQuiet)
    {
        ReachEngine engine = _engine ??= Restore(database);
        List<Forecast> forecasts = [];
        if (Target(engine, now, isQuiet) is not { } target)
        {
            return forecasts;
        }

        long first = engine.NextStep(Waiting(database, engine, target, limit: 1)) ?? long.MaxValue;
        long last = first > target - StepsEachTurn ? target : first + StepsEachTurn;
        ReadingQueue[] readings = Waiting(database, engine, last);
        ReachProgress progress = _progress;
        long issuedBefore = LastIssued ?? long.MinValue;
        while (engine.NextStep(readings) is { } step && step <= last)
        {
            bool isIssued = step > issuedBefore || (step == issuedBefore && progress.OwesRevision);
            if (engine.Take(step, readings, isIssued) is { } forecast)
            {
                forecasts.Add(forecast);
            }

            progress = isIssued ? progress with { LastIssued = _grid.TimeOf(step), OwesRevision = false } : progress;
            if (step >= _lastCheckpoint + StepsBetweenCheckpoints)
            {
                Checkpoint(database, engine, step);
            }
        }

        Save(database, progress);
        _doneThrough = last;
        return forecasts;
    }

    /// <summary>The gauges that have been silent for longer than their gap, with their newest readings.</summary>
    public IEnumerable<(string Gauge, Instant? Newest)> SilentGauges(Instant now) =>
        _gauges.Zip(_newest).Where((gauge, i) => _engine is null || !((now - gauge.Second)?.TotalMilliseconds <= _engine.Feeds[i].Gap));

    private long? Target(ReachEngine engine, Instant now, bool isQuiet) =>
        StepSchedule.Due(Reach, engine, _newest, now, isQuiet) is { } due ? Math.Max(due, LastIssued ?? due) : null;

    private ReadingQueue[] Waiting(Database database, ReachEngine engine, long lastStep, int limit = -1)
    {
        Instant after = engine.Position is { } position ? _grid.TimeOf(position) : Instant.MinValue;
        return [.. _gauges.Select(gauge => new ReadingQueue(database.ReadingsFor(Reach.Id, gauge, after, _grid.TimeOf(lastStep), limit)))];
    }

    private void Checkpoint(Database database, ReachEngine engine, long step)
    {
        // Of the states that no reading can rewind any more, only the newest is needed, so a catch-up saves few.
        Instant edge = Newest!.Value - Reach.Rewind;
        if (_grid.TimeOf(step + (2 * StepsBetweenCheckpoints)) >= edge || step >= _lastCheckpoint + StepsEachTurn)
        {
            database.SaveCheckpoint(Reach.Id, _grid.TimeOf(step), engine.Save());
            database.MoveBase(Reach.Id, edge);
            (_lastCheckpoint, _baseTime) = (step, database.BaseTime(Reach.Id));
        }
    }

    private ReachEngine Restore(Database database)
    {
        SavedState? state = database.LatestState(Reach.Id);
        if (state?.Version > ReachEngine.StateVersion)
        {
            throw new InputException(
                $"the stored state of reach {Reach.Id} has format version {state.Version}, and this release reads up to {ReachEngine.StateVersion}. Upgrade FloodForecast.");
        }

        var engine = new ReachEngine(Reach, state?.Numbers);
        _lastCheckpoint = engine.Position ?? GaugeFeed.Never;
        return engine;
    }

    private void Save(Database database, ReachProgress progress)
    {
        if (progress != _progress)
        {
            database.SaveProgress(Reach.Id, _progress = progress);
        }
    }
}
