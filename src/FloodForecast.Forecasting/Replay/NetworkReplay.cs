using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Replay;

/// <summary>The records of a network's gauges, from which a reach is replayed with the reaches above it.</summary>
/// <param name="Stages">Each gauge's readings in order of time, by the gauge's id.</param>
internal sealed record NetworkReplay(IReadOnlyDictionary<string, Reading[]> Stages)
{
    /// <summary>How long each reading takes to arrive.</summary>
    public Duration Latency { get; init; }

    /// <summary>The gauges whose record stands in for a schedule that was known in advance.</summary>
    public IReadOnlyCollection<string> Scheduled { get; init; } = [];

    /// <summary>Whether the record's own later rain stands in for a perfect forecast.</summary>
    public bool KnowsLaterRain { get; init; }

    /// <summary>Each rain gauge's forecasts, by its id. <see cref="Latency"/> does not delay them.</summary>
    public IReadOnlyDictionary<string, RainForecastHistory> RainForecasts { get; init; } =
        new Dictionary<string, RainForecastHistory>();

    /// <summary>The states that reaches go on from, by the reach's id. Any other starts with its record.</summary>
    public IReadOnlyDictionary<string, SavedState> States { get; init; } = new Dictionary<string, SavedState>();

    /// <summary>When the last reading of any gauge arrives. There must be a reading.</summary>
    public Instant LastArrival => Records.Max(record => record[^1].Time) + Latency;

    private IEnumerable<Reading[]> Records => Stages.Values.Where(record => record.Length > 0);

    /// <summary>
    /// When a replay from a time really starts: no earlier than the first reading. There must be one.
    /// </summary>
    public Instant StartAt(Instant from) => Instant.Max(from, Records.Min(record => record[0].Time));

    /// <summary>A gauge's record. It is empty if there is none, as there may not be for a backup.</summary>
    public Reading[] StagesOf(Gauge gauge) => Stages.GetValueOrDefault(gauge.Id) ?? [];

    /// <summary>Whether every gauge of a reach has a record here.</summary>
    public bool Holds(Reach reach) => reach.Gauges.Concat(reach.Rain).All(gauge => Stages.ContainsKey(gauge.Id));

    /// <summary>A reach's forecasts in order of time. Those of the reaches above it are its future inflow.</summary>
    /// <param name="isWanted">Says whether to issue a forecast at a time.</param>
    public IEnumerable<Forecast> Run(Reach reach, Func<Instant, bool> isWanted)
    {
        Func<Instant, ExpectedStages?>[] futures = [.. reach.Inputs.Select(gauge => FutureOf(gauge, reach, isWanted))];
        SavedState? state = States.GetValueOrDefault(reach.Id);
        return ReachReplay.Run(
            reach,
            RecordOf(reach),
            isWanted,
            Latency,
            (branch, issued) => futures[branch](issued),
            state,
            ComingRainOf(reach)
        );
    }

    /// <summary>What a reach and those above it are told of the rain to come.</summary>
    public RainAhead RainAheadOf(Reach reach)
    {
        Gauge[] gauges = [.. Chain(reach).SelectMany(one => one.Rain)];
        if (gauges.Length == 0)
        {
            return RainAhead.NotUsed;
        }

        if (KnowsLaterRain)
        {
            return RainAhead.Observed;
        }

        return gauges.Any(gauge => ForecastsOf(gauge).All.Count > 0) ? RainAhead.Forecast : RainAhead.NoneAssumed;
    }

    public RainForecastHistory ForecastsOf(Gauge gauge) =>
        RainForecasts.GetValueOrDefault(gauge.Id) ?? RainForecastHistory.Empty;

    /// <summary>A reach, and every reach above it that is replayed with it.</summary>
    public IEnumerable<Reach> Chain(Reach reach) =>
        reach.Feeders.Values.Where(Holds).SelectMany(Chain).Append(reach).DistinctBy(one => one.Id);

    /// <summary>
    /// The network with a reach and those above it brought to a time, so that many runs can start there at little cost.
    /// </summary>
    /// <param name="time">No earlier than the time that this network was itself brought to.</param>
    public NetworkReplay WarmedUntil(Reach reach, Instant time)
    {
        SavedState StateOf(Reach one) =>
            ReachReplay.StateAt(one, RecordOf(one), time, States.GetValueOrDefault(one.Id), ComingRainOf(one));

        return this with
        {
            States = Chain(reach).ToDictionary(one => one.Id, StateOf),
        };
    }

    private static ExpectedStages AsSchedule(Reading[] record, Instant issued, Duration horizon)
    {
        int first = record.IndexAt(issued) + 1;
        int end = record.IndexAt(issued + horizon) + 1;
        return new ExpectedStages(record[first..end]) { Start = issued };
    }

    /// <summary>Whether a reach wants a forecast while its feeder's forecast from a time is the latest.</summary>
    private static bool IsNeeded(Instant feederStep, Reach feeder, Reach reach, Func<Instant, bool> isWanted)
    {
        StepGrid grid = reach.Grid;
        long end = grid.Ceiling(feederStep + feeder.Step);
        for (long step = grid.Ceiling(feederStep); step < end; step++)
        {
            if (isWanted(grid.TimeOf(step)))
            {
                return true;
            }
        }

        return false;
    }

    private Reading[][] RecordOf(Reach reach) => [.. reach.Sensors.Select(StagesOf)];

    private RainForecastSource ComingRainOf(Reach reach)
    {
        if (KnowsLaterRain)
        {
            return ObservedRain.Of(reach, [.. reach.Rain.Select(StagesOf)]);
        }

        RainForecastHistory[] histories = [.. reach.Rain.Select(ForecastsOf)];
        return (gauge, time) => histories[gauge].At(time);
    }

    /// <summary>What is known of an upstream gauge's future, at each time that the reach issues a forecast.</summary>
    private Func<Instant, ExpectedStages?> FutureOf(Gauge gauge, Reach reach, Func<Instant, bool> isWanted)
    {
        if (Scheduled.Contains(gauge.Id))
        {
            Reading[] record = Stages[gauge.Id];
            return issued => AsSchedule(record, issued, reach.Horizon);
        }

        Reach? feeder = reach.Feeders.GetValueOrDefault(gauge.Id);
        if (feeder is null || !Holds(feeder))
        {
            return _ => null;
        }

        IEnumerable<Forecast> forecasts = Run(feeder, step => IsNeeded(step, feeder, reach, isWanted));
        return new FeederForecasts(feeder.Grid, forecasts.GetEnumerator()).LatestAt;
    }

    /// <summary>Steps the reach above only as far as the reach below has come. Both run forward in time.</summary>
    private sealed class FeederForecasts(StepGrid grid, IEnumerator<Forecast> forecasts)
    {
        private Forecast? _current;

        public ExpectedStages? LatestAt(Instant time)
        {
            Instant wanted = grid.TimeOf(grid.Floor(time));
            while (IsBefore(wanted) && forecasts.MoveNext())
            {
                _current = forecasts.Current;
            }

            return _current?.Issued == wanted ? ExpectedStages.Of(_current) : null;
        }

        private bool IsBefore(Instant time) => _current is null || _current.Issued < time;
    }
}
