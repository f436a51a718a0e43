using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Engine;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Tests.Simulation.Daemon;

/// <summary>Keeps the engine in step with the journals as the daemon does, by checkpoints and rewinds.</summary>
internal sealed class SteppedReach(Reach reach, Journal[] journals, RainForecastSource rain, Sabotage sabotage)
{
    private const int StepsPerCheckpoint = 3;

    private readonly List<(Instant Time, SavedState State)> _checkpoints = [];
    private readonly List<Forecast> _standing = [];
    private ReachEngine? _engine;
    private long? _lastIssued;
    private bool _owesRevision;

    public Forecast? Latest { get; private set; }

    /// <summary>The forecasts that no late reading has outdated.</summary>
    public IReadOnlyList<Forecast> Standing => _standing;

    public ReachEngine Engine => _engine ??= Restored();

    private Instant? Newest => journals.Max(journal => journal.Newest);

    /// <summary>Takes the readings again from a time, if any step has used them.</summary>
    public void Retake(Instant from)
    {
        bool changesWhatWasIssued = reach.Grid.Ceiling(from) <= _lastIssued;
        if (!changesWhatWasIssued)
        {
            return;
        }

        _standing.RemoveAll(forecast => forecast.Issued >= from);
        if (sabotage.Rewinds)
        {
            _checkpoints.RemoveAll(checkpoint => checkpoint.Time >= from);
            _engine = null;
            _owesRevision = true;
        }
    }

    /// <summary>Goes on from the last checkpoint's bytes, and undoes any steps that a wrong clock called for.</summary>
    public void Restart(Instant now)
    {
        _engine = null;
        if (_checkpoints.Count > 0)
        {
            _checkpoints[^1] = (_checkpoints[^1].Time, SavedState.FromBytes(_checkpoints[^1].State.ToBytes()));
        }

        Instant present = Instant.Max(now, Newest ?? now);
        if (_lastIssued > reach.Grid.Floor(present))
        {
            Retake(present);
            _lastIssued = reach.Grid.Floor(present);
        }
    }

    /// <summary>Makes the stored readings history, of which only the last step is issued.</summary>
    public void StartOver()
    {
        _lastIssued = Newest is { } newest ? reach.Grid.Floor(newest) : null;
        _owesRevision = true;
    }

    /// <summary>Takes the steps that are due, and gives the forecasts that they issue.</summary>
    public List<Forecast> Advance(Instant now)
    {
        Instant?[] newest = Array.ConvertAll(journals, journal => journal.Newest);
        long? due = StepSchedule.Due(reach, Engine, newest, now, isQuiet: true, fedUntil: Instant.MaxValue);
        return due is null ? [] : AdvanceTo(Math.Max(due.Value, _lastIssued ?? long.MinValue));
    }

    private List<Forecast> AdvanceTo(long last)
    {
        Instant after = Engine.Position is { } position ? reach.Grid.TimeOf(position) : Instant.MinValue;
        ReadingQueue[] waiting = Array.ConvertAll(journals, one => one.Between(after, reach.Grid.TimeOf(last)));
        List<Forecast> issued = [];
        while (Engine.NextStep(waiting) is { } step && step <= last)
        {
            if (Take(step, waiting) is { } forecast)
            {
                Latest = sabotage.OfForecast(forecast);
                issued.Add(Latest);
                _standing.Add(forecast);
            }
        }

        return issued;
    }

    private Forecast? Take(long step, ReadingQueue[] waiting)
    {
        bool isIssued = _lastIssued is null || step > _lastIssued || (step == _lastIssued && _owesRevision);
        Forecast? forecast = Engine.Take(step, waiting, isIssued, futures: null, rain);
        if (isIssued)
        {
            _lastIssued = step;
            _owesRevision = false;
        }

        if (step % StepsPerCheckpoint == 0)
        {
            _checkpoints.Add((reach.Grid.TimeOf(step), Engine.Save()));
        }

        return forecast;
    }

    private ReachEngine Restored() => new(reach, _checkpoints.Count > 0 ? _checkpoints[^1].State : null);
}
