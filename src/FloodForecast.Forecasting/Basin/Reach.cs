using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Hydraulics.Ratings;

namespace FloodForecast.Forecasting.Basin;

/// <summary>
/// A gauge that is forecast, and what it is forecast from: gauges upstream, rain, and the water below. This is all that
/// defines its forecasts, apart from the readings. It has a described <see cref="Channel"/>, a calibrated
/// <see cref="Model"/>, or both.
/// </summary>
/// <param name="Step">The time between forecasts, and between the points of each.</param>
/// <param name="Horizon">How far ahead a forecast goes.</param>
internal sealed record Reach(
    string Id,
    IReadOnlyList<Gauge> Upstream,
    Gauge Downstream,
    Duration Step,
    Duration Horizon
)
{
    /// <summary>The most steps that a horizon may have.</summary>
    public const int MostLeads = 1000;

    /// <summary>The most upstream gauges that a reach may have.</summary>
    public const int MostBranches = 6;

    /// <summary>The most rain gauges that a reach may have.</summary>
    public const int MostRainGauges = 6;

    /// <summary>The most gauges below it that a reach may have.</summary>
    public const int MostBelow = 2;

    public static readonly Duration DefaultRewind = Duration.FromDays(7);

    // By default a step waits for this part of its length, and no longer than this.
    private const int GracesPerStep = 3;
    private static readonly Duration LongestDefaultGrace = Duration.FromMinutes(5);

    // By default a gauge is lost after this many of its usual intervals, within these bounds.
    private const int IntervalsInGap = 3;
    private static readonly Duration ShortestDefaultGap = Duration.FromHours(6);
    private static readonly Duration LongestCountedInterval = Duration.FromDays(1);

    private const int StepsUntilStale = 2;

    public RoutingMethod Method { get; init; } = RoutingMethod.Vpms;

    public ErrorModelKind ErrorModel { get; init; } = ErrorModelKind.Autoregressive;

    /// <summary>The rain gauges whose runoff reaches the downstream gauge.</summary>
    public IReadOnlyList<Gauge> Rain { get; init; } = [];

    /// <summary>The gauges further down whose water backs up to it, such as the sea or a main river.</summary>
    public IReadOnlyList<Gauge> Below { get; init; } = [];

    public ChannelReach? Channel { get; init; }

    public ReachModel? Model { get; init; }

    /// <summary>
    /// Whether the routing takes in the water that the downstream gauge shows to be missing. Only a reach with no model
    /// does so.
    /// </summary>
    public bool EstimatesLateralInflow { get; init; }

    /// <summary>The reaches that forecast its gauges upstream and below, by the gauge's id.</summary>
    public IReadOnlyDictionary<string, Reach> Feeders { get; init; } = new Dictionary<string, Reach>();

    /// <summary>How long a step waits for its gauges.</summary>
    public Duration Grace { get; init; } = Duration.Min(Step / GracesPerStep, LongestDefaultGrace);

    /// <summary>The silence after which a gauge counts as lost. Null means its <see cref="DefaultGap"/>.</summary>
    public Duration? Gap { get; init; }

    /// <summary>How far behind the newest reading a late one is still used.</summary>
    public Duration Rewind { get; init; } = DefaultRewind;

    /// <summary>Differs whenever the same readings would give another state, so a saved one is not reused.</summary>
    public string Fingerprint { get; init; } = "";

    public StepGrid Grid => new(Step);

    /// <summary>The horizon, in steps.</summary>
    public int Leads => Grid.StepsIn(Horizon);

    /// <summary>The longest lead that it learns at. A model fixes this, so that the horizon can be edited.</summary>
    public int LearningLeads => Model?.Leads ?? Leads;

    /// <summary>The heights that the downstream gauge takes: as calibrated, or else guessed from the channel.</summary>
    public StageRange Range => Model?.Range ?? StageRange.Around(Channel!.Channel.TypicalDepth);

    /// <summary>The river gauges that drive it: those upstream, any at its far end, and those below.</summary>
    public IReadOnlyList<Gauge> Inputs
    {
        get
        {
            Gauge? farEnd = Channel?.Boundary?.Gauge;
            return farEnd is null ? [.. Upstream, .. Below] : [.. Upstream, farEnd, .. Below];
        }
    }

    /// <summary>The index of the first gauge below among its <see cref="Inputs"/>.</summary>
    public int FirstBelow => Upstream.Count + (Channel?.Boundary?.Gauge is null ? 0 : 1);

    /// <summary>Its inputs, then the downstream gauge. Readings are always passed in this order.</summary>
    public IReadOnlyList<Gauge> Gauges => [.. Inputs, Downstream];

    /// <summary>All that it is forecast from: its <see cref="Inputs"/>, and then its rain gauges.</summary>
    public IReadOnlyList<Gauge> Drivers => [.. Inputs, .. Rain];

    /// <summary>All that it reads: its <see cref="Gauges"/>, its rain gauges, and then the gauges' backups.</summary>
    public IReadOnlyList<Gauge> Sensors =>
        [.. Gauges, .. Rain, .. Gauges.Select(gauge => gauge.Backup).OfType<Gauge>()];

    /// <inheritdoc cref="ReachModel.TravelTime"/>
    public Duration TravelTime => Model?.TravelTime ?? Channel!.TravelTime;

    /// <summary>The silence after which a gauge that usually reports at an interval counts as lost.</summary>
    public static Duration DefaultGap(Duration usualInterval)
    {
        Duration interval = Duration.Min(usualInterval, LongestCountedInterval);
        return Duration.Max(ShortestDefaultGap, interval * IntervalsInGap);
    }

    /// <summary>Whether a horizon keeps the <see cref="HorizonRule"/>.</summary>
    public static bool IsHorizon(Duration horizon, Duration step)
    {
        double leads = horizon / step;
        return double.IsInteger(leads) && leads <= MostLeads;
    }

    /// <summary>What a horizon must be, as a clause for a message.</summary>
    public static string HorizonRule(Duration horizon, Duration step) =>
        $"{horizon.Brief()} must be a whole number of {step.Brief()} steps, and at most {MostLeads} of them";

    /// <summary>The grace that lets the readings of its polled gauges come. A backup's are not waited for.</summary>
    public Duration GraceForPolls() =>
        Drivers.Append(Downstream).Select(gauge => gauge.Feed?.Delay ?? Duration.Zero).Append(Grace).Max();

    /// <summary>
    /// When steps stop waiting for a gauge that has sent nothing more: once one has waited its whole grace in vain.
    /// Only polls make a grace so long that to wait again at each step would cost warning time.
    /// </summary>
    internal Instant GivesUpAt(Instant newest, Duration usualInterval) =>
        Drivers.Append(Downstream).Any(gauge => gauge.Feed is not null)
            ? newest + Duration.Max(usualInterval, Step) + Grace
            : Instant.MaxValue;

    /// <summary>Whether a newer forecast should exist by now.</summary>
    public bool IsStale(Forecast forecast, Instant now) => now > forecast.Issued + (Step * StepsUntilStale) + Grace;

    /// <summary>
    /// What to add to a gauge's stage to get its height, m. The engine works in heights, because they do not jump when
    /// the gauge's zero is moved.
    /// </summary>
    public double HeightOfZero(Gauge gauge, Instant time)
    {
        // A channel's heights are depths. A model's are the stages that it was calibrated on.
        double reference = Model is null ? gauge.Bed : gauge.Datum.At(Model.Until);
        return gauge.Datum.At(time) - reference;
    }

    /// <summary>
    /// The depth in its <see cref="Channel"/> that goes with a height at an upstream gauge, m. At a gauge with
    /// discharge alone it is the normal depth of that discharge.
    /// </summary>
    public double InflowDepthOf(Gauge gauge, double height) =>
        gauge.HasDischargeAlone ? Channel!.Channel.NormalDepth(Math.Max(0, EquivalentStage.Discharge(height))) : height;

    /// <summary>The inverse of <see cref="InflowDepthOf"/>.</summary>
    public double InflowHeightOf(Gauge gauge, double depth) =>
        gauge.HasDischargeAlone ? EquivalentStage.Of(Channel!.Channel.NormalDischarge(depth)) : depth;

    /// <summary>The steady discharge at a stage, by the gauge's own rating or else by a calibrated one.</summary>
    public double? RatedDischarge(Gauge gauge, Instant time, double stage) =>
        gauge.SteadyDischarge(time, stage) ?? CalibratedRating(gauge)?.Discharge(stage + HeightOfZero(gauge, time));

    /// <summary>The stage of a steady discharge, by the gauge's own rating or else by a calibrated one.</summary>
    public double? RatedStage(Gauge gauge, Instant time, double discharge) =>
        gauge.StageOf(time, discharge) ?? (CalibratedRating(gauge)?.Stage(discharge) - HeightOfZero(gauge, time));

    /// <summary>The steady discharge at an upstream gauge, by a rating.</summary>
    public double? InflowAt(Gauge gauge, Instant time, double stage)
    {
        double? rated = RatedDischarge(gauge, time, stage);
        if (rated is not null || Channel?.Reservoir is null)
        {
            return rated;
        }

        // A pool has no channel to fall back on, so it asks the reach that ends at this gauge.
        return Feeders.GetValueOrDefault(gauge.Id)?.DischargeAt(time, stage);
    }

    /// <summary>The steady discharge at the downstream gauge, by a rating or else by the channel.</summary>
    public double? DischargeAt(Instant time, double stage) =>
        RatedDischarge(Downstream, time, stage) ?? Channel?.Channel.NormalDischarge(Downstream.DepthAt(time, stage));

    /// <summary>The tide that calibration found at one of its <see cref="Gauges"/>. Null if it found none.</summary>
    public GaugeTide? TideAt(string gauge)
    {
        if (Model is null || gauge == Downstream.Id)
        {
            return Model?.Tide;
        }

        IEnumerable<(Gauge Gauge, GaugeTide? Tide)> inputs = Upstream
            .Zip(Model.Branches.Select(branch => branch.Tide))
            .Concat(Below.Zip(Model.Backwaters.Select(backwater => backwater.Tide)));
        return inputs.FirstOrDefault(input => input.Gauge.Id == gauge).Tide;
    }

    private Rating? CalibratedRating(Gauge gauge) => Model?.Ratings.GetValueOrDefault(gauge.Id)?.Rating;
}
