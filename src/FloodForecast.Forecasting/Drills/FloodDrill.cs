using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Alerts.Faults;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.Replay;

namespace FloodForecast.Forecasting.Drills;

/// <summary>
/// Runs one flood through the engine and the alert rules, again and again, with a gauge broken. The reaches are brought
/// to the eve of the flood once, and every trial starts from there. Several threads may run trials at once.
/// </summary>
internal sealed class FloodDrill
{
    /// <summary>The alert rules are given this much of the record from before a trial, as their history.</summary>
    private static readonly Duration History = Duration.FromDays(7);

    private static readonly Failure[] FailuresOnRiver =
    [
        Failure.Silent,
        Failure.TornOut,
        Failure.Pegged,
        Failure.Frozen,
        Failure.Shifted,
    ];
    private static readonly Failure[] FailuresOfRain = [Failure.Silent, Failure.Blocked];

    private readonly FaultRule _faultRule;
    private readonly Reach[] _chain;
    private readonly Dictionary<string, GaugeRise> _rises;
    private readonly Dictionary<string, Reading[]> _stages;
    private readonly Reading[] _truth;

    /// <param name="network">The true record. It may be the <see cref="Warmed"/> one of an earlier flood.</param>
    public FloodDrill(DrillFlood flood, NetworkReplay network, FaultRule faultRule)
    {
        Flood = flood;
        _faultRule = faultRule;
        _chain = [.. network.Chain(flood.Reach)];
        Gauge[] gauges = [.. _chain.SelectMany(reach => reach.Gauges).DistinctBy(gauge => gauge.Id)];
        _rises = RisesOf(gauges, network);
        Gauges = [.. gauges.Where(gauge => _rises.ContainsKey(gauge.Id))];
        Start = _rises.Values.Min(flood.OnsetAt) - flood.Reach.Horizon;
        _stages = StagesOfTrial(network);
        _truth = Spikes.Remove(network.Stages[Town.Id].Between(Start, flood.End + flood.Reach.Horizon));
        Warmed = network.WarmedUntil(flood.Reach, Start);
    }

    public DrillFlood Flood { get; }

    /// <summary>The gauges that the warning rests on and that reported in the flood, upstream first.</summary>
    public IReadOnlyList<Gauge> Gauges { get; }

    /// <summary>When each trial starts, with no alert open.</summary>
    public Instant Start { get; }

    /// <summary>The true record, with its reaches brought to <see cref="Start"/>.</summary>
    public NetworkReplay Warmed { get; }

    /// <summary>
    /// Each gauge, broken in each way on the rise. One that has a backup is then broken without it.
    /// The rain gauges come
    /// last.
    /// </summary>
    public IEnumerable<Breakage> Breakages => Gauges.SelectMany(BreakagesOf).Concat(BreakagesOfRain());

    private Gauge Town => Flood.Reach.Downstream;

    private Instant OnsetOfRainFault => Start + Flood.Reach.Step;

    /// <param name="gauge">One of <see cref="Gauges"/>.</param>
    public Breakage OnTheRise(Gauge gauge, Failure failure) => new(gauge, failure, Flood.OnsetAt(_rises[gauge.Id]));

    /// <param name="breakage">With an onset after <see cref="Start"/>. Null runs the record as it is.</param>
    /// <param name="watch">Is shown each forecast.</param>
    public TrialResult Run(Breakage? breakage, Action<Forecast>? watch = null)
    {
        NetworkReplay network = Warmed with { Stages = StagesWith(breakage) };
        var timeline = new FloodTimeline();
        Forecast[] forecasts = Issue(Flood.Reach, network, timeline);
        foreach (Forecast forecast in forecasts)
        {
            watch?.Invoke(forecast);
        }

        var warning = WarningResult.Of(Flood, FloodNotices(forecasts, network, timeline));
        Duration? toldAfter = breakage is null ? null : ToldAt(breakage, network, timeline) - breakage.Onset;
        Instant townsOnset = Flood.OnsetAt(Flood.Rise);
        return new TrialResult(breakage, warning, toldAfter, ErrorsOf(forecasts, from: breakage?.Onset ?? townsOnset))
        {
            ErrorInFlood = ErrorsOf(forecasts, from: townsOnset)?.Mean,
            ErrorInStorm = ErrorsOf(forecasts, from: OnsetOfRainFault)?.Mean,
        };
    }

    private IEnumerable<Breakage> BreakagesOf(Gauge gauge)
    {
        Breakage[] alone = [.. FailuresOnRiver.Select(failure => OnTheRise(gauge, failure))];
        bool hasBackup = gauge.Backup is { Id: var backup } && _stages.ContainsKey(backup) && !IsOfReach(backup);
        return hasBackup ? alone.Concat(alone.Select(one => one with { IsWithoutBackup = true })) : alone;
    }

    /// <summary>
    /// A rain gauge breaks as the trial starts, since the rain that matters falls before the river rises.
    /// </summary>
    private IEnumerable<Breakage> BreakagesOfRain() =>
        _chain
            .SelectMany(reach => reach.Rain)
            .DistinctBy(gauge => gauge.Id)
            .Where(gauge => _stages[gauge.Id].Length > 0)
            .SelectMany(_ => FailuresOfRain, (gauge, failure) => new Breakage(gauge, failure, OnsetOfRainFault));

    /// <summary>Whether a reach reads a gauge in its own right, so that its record cannot be left out.</summary>
    private bool IsOfReach(string id) => _chain.Any(reach => reach.Gauges.Any(gauge => gauge.Id == id));

    /// <summary>By the gauge's id. A gauge with no reading in the flood is left out.</summary>
    private Dictionary<string, GaugeRise> RisesOf(Gauge[] gauges, NetworkReplay network)
    {
        Instant from = Flood.Rise.Readings[0].Time - Flood.Reach.TravelTime;
        Dictionary<string, GaugeRise> rises = new() { [Town.Id] = Flood.Rise };
        foreach (Gauge gauge in gauges.Where(gauge => gauge.Id != Town.Id))
        {
            if (GaugeRise.Of(network.Stages[gauge.Id], from, Flood.End) is { } rise)
            {
                rises[gauge.Id] = rise;
            }
        }

        return rises;
    }

    private Dictionary<string, Reading[]> StagesOfTrial(NetworkReplay network)
    {
        IEnumerable<string> sensors = _chain.SelectMany(reach => reach.Sensors).Select(sensor => sensor.Id);
        return sensors
            .Intersect(network.Stages.Keys)
            .ToDictionary(id => id, id => network.Stages[id].Between(Start - History, Flood.End));
    }

    private Dictionary<string, Reading[]> StagesWith(Breakage? breakage)
    {
        if (breakage is null)
        {
            return _stages;
        }

        string id = breakage.Gauge.Id;
        Reading[] broken = breakage.Gauge.IsRain
            ? breakage.ApplyToRain(_stages[id])
            : breakage.ApplyTo(_stages[id], _rises[id]);
        var stages = new Dictionary<string, Reading[]>(_stages) { [id] = broken };
        if (breakage.IsWithoutBackup)
        {
            stages.Remove(breakage.Gauge.Backup!.Id);
        }

        return stages;
    }

    /// <summary>Issues a reach's forecasts through the flood, and notes their doubts.</summary>
    private Forecast[] Issue(Reach reach, NetworkReplay network, FloodTimeline timeline)
    {
        var issueTimes = new IssueTimes(reach, network);
        Forecast[] forecasts = [.. network.Run(reach, time => time > Start)];
        foreach (Forecast forecast in forecasts)
        {
            timeline.Note(reach, forecast, issueTimes.Of(forecast.Issued));
        }

        return forecasts;
    }

    private IReadOnlyList<Notice> FloodNotices(Forecast[] forecasts, NetworkReplay network, FloodTimeline timeline)
    {
        GaugeLimits limits = Town.LimitsIn(Flood.Reach);
        var alerts = new FloodAlertReplay(Town, Flood.Reach, limits, network, Start) { Timeline = timeline };
        foreach (Forecast forecast in forecasts)
        {
            alerts.Add(forecast);
        }

        alerts.Finish();
        return alerts.Notices;
    }

    private LeadErrors? ErrorsOf(Forecast[] forecasts, Instant from)
    {
        IEnumerable<Forecast> judged = forecasts.Where(forecast => forecast.Issued >= from);
        return LeadErrors.Of(
            judged.Select(forecast => forecast[Flood.MiddleLead - 1]),
            _truth,
            Flood.Reach.Downstream.Units
        );
    }

    /// <summary>The time of the first notice of a fault at the broken gauge.</summary>
    /// <param name="timeline">Of the flood's own reach. The doubts of those above it are added.</param>
    private Instant? ToldAt(Breakage breakage, NetworkReplay network, FloodTimeline timeline)
    {
        Gauge gauge = breakage.Gauge;
        Reach[] reaches = Array.FindAll(_chain, reach =>
            reach.Gauges.Concat(reach.Rain).Any(one => one.Id == gauge.Id)
        );
        foreach (Reach above in reaches.Where(reach => reach.Id != Flood.Reach.Id))
        {
            Issue(above, network, timeline);
        }

        var faults = new SilentGaugeReplay(gauge, gauge.LimitsIn(reaches[0]), _faultRule, network)
        {
            Reaches = reaches,
            Timeline = timeline,
        };
        return faults
            .Run(Start)
            .Where(notice => notice.Time >= breakage.Onset)
            .FirstOrDefault(notice => notice.Event is AlertEvent.Raised or AlertEvent.Escalated)
            ?.Time;
    }
}
