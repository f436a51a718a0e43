using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Engine;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Replay;

/// <summary>Drives one reach's engine through a whole record, as a daemon would have.</summary>
internal sealed class ReachReplay
{
    private readonly Reach _reach;
    private readonly StepGrid _grid;
    private readonly ReachEngine _engine;
    private readonly ReadingQueue[] _readings;
    private readonly ExpectedStagesSource? _futures;
    private readonly RainForecastSource? _rain;

    private ReachReplay(
        Reach reach,
        ReachEngine engine,
        ReadingQueue[] readings,
        ExpectedStagesSource? futures,
        RainForecastSource? rain
    )
    {
        _reach = reach;
        _grid = reach.Grid;
        _engine = engine;
        _readings = readings;
        _futures = futures;
        _rain = rain;
    }

    /// <summary>The forecasts in order of time. Each is worked out as it is asked for.</summary>
    /// <param name="record">For each of <see cref="Reach.Sensors"/>, its readings in order of time.</param>
    /// <param name="isWanted">Says whether to issue a forecast at a time.</param>
    /// <param name="latency">
    /// How long each reading takes to arrive. If that is beyond the reach's grace, the forecasts are those first
    /// issued at the end of the grace, and not their later revisions.
    /// </param>
    /// <param name="state">From <see cref="StateAt"/>, to go on from there instead of from the record's start.</param>
    public static IEnumerable<Forecast> Run(
        Reach reach,
        IReadOnlyList<Reading[]> record,
        Func<Instant, bool> isWanted,
        Duration latency = default,
        ExpectedStagesSource? futures = null,
        SavedState? state = null,
        RainForecastSource? rain = null
    )
    {
        ReachReplay replay = Start(reach, record, futures, state, rain);
        long lastStep = LastStep(reach.Grid, record);
        IEnumerable<Forecast> forecasts =
            latency <= reach.Grace
                ? replay.RunOnTime(lastStep, isWanted)
                : replay.RunLate(lastStep, isWanted, unseen: latency - reach.Grace);
        foreach (Forecast forecast in forecasts)
        {
            yield return forecast;
        }
    }

    /// <summary>The engine as it stands at the end of a record, having learnt from it and issued nothing.</summary>
    public static ReachEngine Learn(Reach reach, IReadOnlyList<Reading[]> record, RainForecastSource? rain = null)
    {
        ReachReplay replay = Start(reach, record, futures: null, state: null, rain);
        replay.AdvanceTo(LastStep(reach.Grid, record), issue: false);
        return replay._engine;
    }

    /// <summary>The state after every step up to a time.</summary>
    /// <param name="earlier">A state from no later than that time to go on from, if there is one.</param>
    public static SavedState StateAt(
        Reach reach,
        IReadOnlyList<Reading[]> record,
        Instant time,
        SavedState? earlier,
        RainForecastSource? rain = null
    )
    {
        ReachReplay replay = Start(reach, record, futures: null, earlier, rain);
        replay.AdvanceTo(reach.Grid.Floor(time), issue: false);
        return replay._engine.Save();
    }

    private static ReachReplay Start(
        Reach reach,
        IReadOnlyList<Reading[]> record,
        ExpectedStagesSource? futures,
        SavedState? state,
        RainForecastSource? rain
    )
    {
        var engine = new ReachEngine(reach, state);
        ReadingQueue[] queues = [.. record.Select(readings => new ReadingQueue(Unused(readings, engine, reach.Grid)))];
        return new ReachReplay(reach, engine, queues, futures, rain);
    }

    private static Reading[] Unused(Reading[] readings, ReachEngine engine, StepGrid grid) =>
        engine.Position is { } step ? readings[(readings.IndexAt(grid.TimeOf(step)) + 1)..] : readings;

    private static long LastStep(StepGrid grid, IReadOnlyList<Reading[]> record) =>
        record.Max(readings => readings.Length > 0 ? grid.Floor(readings[^1].Time) : long.MinValue);

    /// <summary>The step to take next, or one that never comes if there is none.</summary>
    private long NextStep() => _engine.NextStep(_readings) ?? long.MaxValue;

    private IEnumerable<Forecast> RunOnTime(long lastStep, Func<Instant, bool> isWanted)
    {
        for (long step = NextStep(); step <= lastStep; step = NextStep())
        {
            Forecast? forecast = _engine.Take(step, _readings, isWanted(_grid.TimeOf(step)), _futures, _rain);
            if (forecast is not null)
            {
                yield return forecast;
            }
        }
    }

    /// <param name="unseen">How much of the time before each step has no readings yet when the step is issued.</param>
    private IEnumerable<Forecast> RunLate(long lastStep, Func<Instant, bool> isWanted, Duration unseen)
    {
        for (long step = NextStep(); step <= lastStep; step = Math.Max(step + 1, NextStep()))
        {
            Instant seenUntil = _grid.TimeOf(step) - unseen;
            AdvanceTo(_grid.Floor(seenUntil), issue: false);
            if (!isWanted(_grid.TimeOf(step)))
            {
                continue;
            }

            // The steps whose readings are still on their way are taken on a copy, as a rewind would undo them.
            Forecast? forecast = CopyKnowingUntil(seenUntil).AdvanceTo(step, issue: true);
            if (forecast is not null)
            {
                yield return forecast;
            }
        }
    }

    private ReachReplay CopyKnowingUntil(Instant time)
    {
        ReadingQueue[] known = [.. _readings.Select(queue => queue.Through(time))];
        return new ReachReplay(_reach, new ReachEngine(_reach, _engine.Save()), known, _futures, _rain);
    }

    /// <summary>Takes every step up to one, and gives that step's forecast if one is to be issued.</summary>
    private Forecast? AdvanceTo(long lastStep, bool issue)
    {
        Forecast? forecast = null;
        for (long step = NextStep(); step <= lastStep; step = NextStep())
        {
            forecast = _engine.Take(step, _readings, issue && step == lastStep, _futures, _rain);
        }

        return forecast;
    }
}
