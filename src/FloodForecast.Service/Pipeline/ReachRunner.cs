using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Engine;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.State;
using FloodForecast.Service.Pipeline.Resuming;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Journal;
using FloodForecast.Service.Storage.Reaches;

namespace FloodForecast.Service.Pipeline;

/// <summary>
/// Keeps one reach's engine in step with the journal: rewinds it for late readings, and saves its checkpoints. All that
/// it holds is a copy of the store, so after a failed transaction it is thrown away and made again.
/// </summary>
internal sealed class ReachRunner
{
    /// <summary>A long catch-up is cut into turns, so that readings are still acknowledged meanwhile.</summary>
    private const int StepsEachTurn = 400;

    private const int NoLimit = -1;

    private readonly StepGrid _grid;
    private readonly string[] _gaugeIds;
    private readonly Instant?[] _newestByGauge;
    private readonly CheckpointSchedule _checkpoints;
    private readonly RainForecastCache[] _rainForecasts;
    private ReachProgress _progress;
    private Instant? _baseTime;

    /// <summary>Null until it is needed, and again after a rewind.</summary>
    private ReachEngine? _engine;

    /// <summary>The step that the last turn went to. Null if anything has come in since.</summary>
    private long? _doneThrough;

    /// <exception cref="InputException">The base state comes from a later release.</exception>
    public ReachRunner(Reach reach, Database database, Instant now)
    {
        Reach = reach;
        _grid = reach.Grid;
        _gaugeIds = [.. reach.Sensors.Select(gauge => gauge.Id)];
        _newestByGauge = [.. _gaugeIds.Select(database.NewestReading)];
        _checkpoints = new CheckpointSchedule(reach);
        _rainForecasts = [.. reach.Rain.Select(gauge => new RainForecastCache(gauge.Id))];

        var resumption = new ReachResumption(reach, database);
        WasRedefined = resumption.IsRedefined();
        _progress = resumption.Resume(Newest, now);
        _baseTime = database.BaseTime(reach.Id);
    }

    public Reach Reach { get; }

    /// <summary>Its configuration or model differs from the one that the stored state was for.</summary>
    public bool WasRedefined { get; }

    /// <summary>The newest reading of any of its gauges.</summary>
    public Instant? Newest => _newestByGauge.Max();

    /// <summary>The last time that its latest forecast stands for.</summary>
    public Instant CoversUntil =>
        _progress.LastIssued is { } issued ? issued + Reach.Step - Duration.FromMilliseconds(1) : Instant.MinValue;

    /// <summary>Whether its latest forecast was made from readings that have since changed.</summary>
    public bool OwesRevision => _progress.OwesRevision;

    private long LastIssuedStep => _progress.LastIssued is { } issued ? _grid.Floor(issued) : long.MinValue;

    /// <summary>Takes note of a usable reading, in the transaction that stores it.</summary>
    /// <returns>False if it is too late to change the state.</returns>
    public bool Admit(Database database, string gauge, long readingId, Instant time)
    {
        if (time < Newest - Reach.Rewind || time <= _baseTime)
        {
            database.MarkTooLate(Reach.Id, readingId);
            return false;
        }

        int index = Array.IndexOf(_gaugeIds, gauge);
        _newestByGauge[index] = Instant.Max(_newestByGauge[index] ?? time, time);
        Retake(database, time);
        return true;
    }

    /// <summary>Has the latest forecast issued again, because an upstream gauge's known future has changed.</summary>
    /// <param name="forTime">The time from which the new knowledge holds.</param>
    public void Revise(Database database, Instant forTime)
    {
        if (forTime <= _progress.LastIssued)
        {
            Retake(database, _progress.LastIssued.Value);
        }
    }

    /// <summary>
    /// Takes the readings again from a time, or from the base if that is later, since they have changed.
    /// </summary>
    public void Retake(Database database, Instant from)
    {
        _doneThrough = null;
        bool changesWhatWasIssued = from <= _progress.LastIssued;
        if (!changesWhatWasIssued)
        {
            return;
        }

        if (_engine?.Position >= _grid.Ceiling(from))
        {
            _engine = null;
        }

        database.DropCheckpoints(Reach.Id, from);
        SaveProgress(database, _progress with { OwesRevision = true });
    }

    public bool HasWork(Moment moment) =>
        _engine is null || TargetStep(_engine, moment) > (_doneThrough ?? long.MinValue);

    /// <summary>
    /// Takes one turn's worth of the steps that are due. It changes no other reach's rows, so several may run at once.
    /// </summary>
    public Turn Advance(Database database, Moment moment)
    {
        var turn = new Turn { Progress = _progress };
        if (_engine is null)
        {
            _engine = new ReachResumption(Reach, database).RestoreEngine();
            _checkpoints.SavedAt(_engine.Position);
            turn.LostParts = _engine.LostParts;
        }

        if (TargetStep(_engine, moment) is { } target)
        {
            long last = LastStepOfTurn(database, _engine, target);
            TakeSteps(database, _engine, last, turn);
            _doneThrough = last;
        }

        return turn;
    }

    /// <summary>Saves a turn's progress and checkpoints, and moves the base up to the rewind window.</summary>
    public void Store(Database database, Turn turn)
    {
        SaveProgress(database, turn.Progress);
        if (turn.Checkpoints.Count == 0)
        {
            return;
        }

        foreach (Checkpoint checkpoint in turn.Checkpoints)
        {
            database.SaveCheckpoint(Reach.Id, checkpoint.Time, checkpoint.State);
        }

        database.MoveBase(Reach.Id, Newest!.Value - Reach.Rewind);
        database.ThinCheckpoints(Reach.Id, turn.Checkpoints[^1].Time - _checkpoints.RecentSpan);
        _baseTime = database.BaseTime(Reach.Id);
    }

    /// <summary>Its newest reading, if that is older than the gap.</summary>
    public Instant? StaleSince(Instant now)
    {
        if (_engine is null || Newest is not { } newest)
        {
            return null;
        }

        return StepSchedule.IsStale(_engine, newest, now) ? newest : null;
    }

    /// <summary>The step to reach: the last that is due, and no earlier than the last that was issued.</summary>
    private long? TargetStep(ReachEngine engine, Moment moment)
    {
        long? due = StepSchedule.Due(Reach, engine, _newestByGauge, moment.Now, moment.IsQuiet, moment.FedUntil);
        return due is null ? null : Math.Max(due.Value, LastIssuedStep);
    }

    /// <summary>A turn is counted from the next step to be taken, so that a long silence costs no turns.</summary>
    private long LastStepOfTurn(Database database, ReachEngine engine, long target)
    {
        if (engine.Position >= target - StepsEachTurn)
        {
            return target;
        }

        long? next = engine.NextStep(WaitingReadings(database, engine, target, limit: 1));
        return next is null ? target : Math.Min(next.Value + StepsEachTurn, target);
    }

    private void TakeSteps(Database database, ReachEngine engine, long last, Turn turn)
    {
        ReadingQueue[] readings = WaitingReadings(database, engine, last, NoLimit);
        ExpectedStagesSource futures = new UpstreamFutures(Reach, database).At;
        RainForecastSource rain = (gauge, time) => _rainForecasts[gauge].At(database, time);
        long issuedBefore = LastIssuedStep;
        while (engine.NextStep(readings) is { } step && step <= last)
        {
            bool isIssued = step > issuedBefore || (step == issuedBefore && _progress.OwesRevision);
            if (engine.Take(step, readings, isIssued, futures, rain) is { } forecast)
            {
                turn.Forecasts.Add(forecast);
            }

            if (isIssued)
            {
                turn.Progress = _progress with { LastIssued = _grid.TimeOf(step), OwesRevision = false };
            }

            if (_checkpoints.IsDue(step, Newest))
            {
                turn.Checkpoints.Add(new Checkpoint(_grid.TimeOf(step), engine.Save()));
                _checkpoints.SavedAt(step);
            }
        }
    }

    /// <summary>Each gauge's readings after the engine's position, up to a step.</summary>
    private ReadingQueue[] WaitingReadings(Database database, ReachEngine engine, long lastStep, int limit)
    {
        Instant after = engine.Position is { } position ? _grid.TimeOf(position) : Instant.MinValue;
        Instant until = _grid.TimeOf(lastStep);
        ReadingQueue QueueOf(string gauge) => new(database.ReadingsFor(Reach.Id, gauge, after, until, limit));

        return Array.ConvertAll(_gaugeIds, QueueOf);
    }

    private void SaveProgress(Database database, ReachProgress progress)
    {
        if (progress != _progress)
        {
            _progress = progress;
            database.SaveProgress(Reach.Id, progress);
        }
    }

    /// <summary>What decides which steps are due: see <see cref="StepSchedule.Due"/>.</summary>
    public readonly record struct Moment(Instant Now, bool IsQuiet, Instant FedUntil);

    public readonly record struct Checkpoint(Instant Time, SavedState State);

    /// <summary>What a turn leaves to be stored and reported.</summary>
    public sealed class Turn
    {
        public List<Forecast> Forecasts { get; } = [];

        public List<Checkpoint> Checkpoints { get; } = [];

        public required ReachProgress Progress { get; set; }

        /// <summary>The <see cref="ReachEngine.LostParts"/>, if the engine was restored in this turn.</summary>
        public IReadOnlyList<string> LostParts { get; set; } = [];
    }
}
