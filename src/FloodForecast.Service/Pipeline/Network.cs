using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Intake;
using FloodForecast.Service.Pipeline.Alerts;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Journal;
using Microsoft.Data.Sqlite;

namespace FloodForecast.Service.Pipeline;

/// <summary>
/// The transactions of the pipeline: one that stores readings, and one that steps the reaches and reviews the alerts.
/// It is for one thread.
/// </summary>
internal sealed class Network
{
    // The store's cache, in pages. Each gauge and reach has a page or two of its own that every step changes.
    private const int LeastCachePages = 150;
    private const int CachePagesForEachGauge = 4;
    private const int MostCachePages = 16_000;

    private readonly Store _store;
    private readonly TimeProvider _clock;
    private readonly PipelineReporter _reporter;
    private readonly GaugeWatch _watch;
    private readonly ClockWatch _clockWatch;
    private readonly LiveReaches _reaches;
    private readonly ArrivalRecorder _recorder;
    private readonly ActFollower _follower;
    private readonly ReachStepper _stepper;
    private readonly WithdrawalReview _withdrawals;

    /// <summary>Takes up from where the store was left.</summary>
    /// <exception cref="InputException">A stored state comes from a later release.</exception>
    public Network(
        SiteSettings settings,
        Store store,
        TimeProvider clock,
        PipelineReporter reporter,
        GaugeWatch watch,
        Announcer announcer
    )
    {
        _store = store;
        _clock = clock;
        _reporter = reporter;
        _watch = watch;
        _reaches = new LiveReaches(settings, clock, reporter);
        _recorder = new ArrivalRecorder(settings, _reaches, reporter, watch);
        _clockWatch = new ClockWatch(clock, _recorder);
        _follower = new ActFollower(settings, _recorder, announcer, reporter);
        _stepper = new ReachStepper(settings, _reaches, clock, reporter, watch);
        _withdrawals = new WithdrawalReview(settings, _reaches, _stepper, watch);
        store.Write(database => Resume(database, settings));
    }

    /// <summary>Stores readings, and marks the rewinds that they call for, in one transaction.</summary>
    /// <returns>The arrivals that failed, each alone. The loggers' messages among them are kept as they came.</returns>
    /// <exception cref="SqliteException">Nothing was stored.</exception>
    public List<Arrival> Record(IReadOnlyList<Arrival> arrivals)
    {
        FollowTheClock();
        List<Arrival> failed = [];
        Transact(database =>
        {
            foreach (Arrival arrival in arrivals)
            {
                if (!TryRecord(database, arrival))
                {
                    failed.Add(arrival);
                }
            }
        });
        return failed;
    }

    /// <summary>Takes steps that are due, and commits their forecasts with their alerts and outbox entries.</summary>
    /// <returns>Whether any reach was due, in which case more may be.</returns>
    /// <exception cref="SqliteException">Nothing was issued.</exception>
    public bool Advance()
    {
        FollowTheClock();
        Instant now = _clock.Now();
        LiveReach[] due = [.. _reaches.All.Where(reach => reach.IsDue(now)).OrderBy(reach => reach.LastTurn)];
        if (due.Length == 0 && !_watch.IsDue)
        {
            return false;
        }

        Transact(database =>
        {
            _stepper.TakeTurns(database, due, now);
            _withdrawals.Run(database, now);
            _watch.Review(database, now, gauge => _reaches.IsCatchingUp(gauge, now));
        });
        return due.Length > 0;
    }

    /// <summary>Reports the reaches that have stopped for want of readings.</summary>
    public void ReportStaleReaches()
    {
        Instant now = _clock.Now();
        foreach (LiveReach reach in _reaches.All)
        {
            reach.ReportStaleness(now);
        }
    }

    private void Resume(Database database, SiteSettings settings)
    {
        int cachePages = Math.Min(LeastCachePages + (CachePagesForEachGauge * settings.Gauges.Count), MostCachePages);
        database.Execute($"PRAGMA cache_size = {cachePages}");
        database.RememberMeasures(settings.Gauges);
        foreach ((string from, string to) in database.FollowRenames(settings.Gauges))
        {
            database.AfterCommit(() => _reporter.Renamed(from, to));
        }

        foreach (LiveReach reach in _reaches.All)
        {
            reach.Runner(database);
        }

        _reporter.Resumed(database, settings);
        _watch.Resume(database);
        _clockWatch.Resume(database);
    }

    private bool TryRecord(Database database, Arrival arrival)
    {
        Exception? failure = arrival.DecodingFailure ?? database.Attempt(() => RecordWhole(database, arrival));
        if (failure is null)
        {
            return true;
        }

        // Their runners may have noted readings that are now undone.
        foreach (LiveReach reach in _reaches.At(arrival.Gauge))
        {
            reach.ForgetRunner();
        }

        if (arrival.Source is not null)
        {
            database.KeepMessage(arrival.Source, failure.Cause());
        }

        database.AfterCommit(() => _reporter.NotStored(arrival, failure));
        return false;
    }

    private void RecordWhole(Database database, Arrival arrival)
    {
        _recorder.Record(database, arrival);
        if (arrival.PeersActs.Count > 0)
        {
            _follower.Follow(database, arrival);
        }
    }

    private void FollowTheClock()
    {
        Duration? jump = _clockWatch.Jump;
        if (jump is not null)
        {
            Transact(database => MendAfterJump(database, jump.Value));
        }
    }

    private void MendAfterJump(Database database, Duration jump)
    {
        foreach ((string gauge, Reading reading) in _clockWatch.Mend(database, jump))
        {
            TryRecord(database, new Arrival(gauge, [new FlaggedReading(reading, ReadingFlag.Ok)], _clock.Now()));
        }

        if (jump < Duration.Zero)
        {
            // A new runner takes back the steps that the wrong clock called for.
            _reaches.ForgetRunners();
            database.AfterCommit(() => _watch.SetBack(-jump));
        }

        database.AfterCommit(() => _reporter.ClockJumped(jump));
    }

    private void Transact(Action<Database> work)
    {
        try
        {
            _store.Write(work);
        }
        catch (SqliteException)
        {
            _reaches.ForgetRunners();
            throw;
        }
    }
}
