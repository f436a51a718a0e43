using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Alerts;

/// <summary>
/// What is known of the river at one gauge now. Anything credible in it may raise an alert, but only the gauge's own
/// trusted readings may end one.
/// </summary>
/// <param name="Present">Null if the gauge has no fresh, confirmed reading.</param>
/// <param name="Forecast">Null if the gauge has no forecast that is fresh and may raise an alert.</param>
/// <param name="Patience">How old a reading of the gauge may be and still stand for the present.</param>
internal sealed record Evidence(Instant Now, PresentStage? Present, Forecast? Forecast, Duration Patience)
{
    /// <summary>The chance of being above a stage when the forecast's median is exactly at it.</summary>
    private const double EvenChance = 0.5;

    /// <summary>
    /// Nobody would see the crossing at a lost or doubted gauge, so this share of its chance is enough.
    /// </summary>
    private const double ShareOfChanceWhenBlind = 0.5;

    /// <summary>A river that rises more slowly than this shows no sign of a flood, m an hour.</summary>
    private const double SteadyRate = 0.02;

    /// <summary>A gauge that has been silent for no longer than this may be back before any later crossing.</summary>
    private static readonly Duration Hiccup = Duration.FromHours(3);

    /// <summary>The gauge's last reading, if that is not fresh but is still credible.</summary>
    public PresentStage? Late { get; init; }

    /// <summary>The forecast from that reading, if there is no fresh one.</summary>
    public Forecast? LateForecast { get; init; }

    /// <summary>The gauge's recent good readings, which end in the present one or the late one.</summary>
    public Reading[] Readings { get; init; } = Present is null ? [] : [new Reading(Present.Time, Present.Stage)];

    public GaugeLimits Limits { get; init; } = new();

    /// <inheritdoc cref="ExpectedFlood.UnconfirmedRise"/>
    public double? UnconfirmedRise { get; init; }

    /// <inheritdoc cref="GoodReadings.Backup"/>
    public Gauge? Backup { get; init; }

    /// <summary>Why the gauge is not believed, or null if it is.</summary>
    public GaugeDoubt? Doubt { get; init; }

    /// <summary>Every reach that reads the gauge.</summary>
    public IReadOnlyList<ReachForecast> Reaches { get; init; } = [];

    /// <summary>Null at a gauge that no reach forecasts.</summary>
    public UpstreamNews? Upstream { get; init; }

    /// <summary>Null unless a reach that reads the gauge has found a tide there.</summary>
    public TidalStage? Tide { get; init; }

    /// <summary>The <see cref="Last"/> reading as the river alone would give it.</summary>
    public PresentStage? LastWithoutTide => Last is null ? null : Tide?.Remove(Last) ?? Last;

    /// <summary>The gauge's last credible reading, fresh or late.</summary>
    public PresentStage? Last => Present ?? Late;

    /// <summary>Whether the gauge shows the river as it is now, and is believed.</summary>
    public bool IsSighted => Present is not null && Doubt is null;

    /// <summary>The forecast that alerts go by. One that only repeats a dead gauge's last reading is none.</summary>
    public Forecast? CredibleForecast => IsForecastSpent ? null : Forecast ?? LateForecast;

    /// <summary>Its agency has nothing newer, but the reading is too old for a notice to call it "now".</summary>
    private bool IsDelayed => Limits.Delay > Duration.Zero && Now - Present?.Time > GoodReadings.LeastPatience;

    private bool MayBeHiccup => Doubt is null && Now - Late?.Time <= Hiccup;

    /// <summary>
    /// Whether the gauge lies still under a flood from upstream, as one does that will soon be doubted.
    /// </summary>
    public bool IsStillUnderFlood =>
        Last is { RiseEachHour: > -SteadyRate and < SteadyRate }
        && Upstream?.ShowsFloodPassingAt(Last.Time, Readings) == true;

    /// <summary>No gauge has been believed for so long that the forecast can give no time of crossing.</summary>
    private bool IsWhollyBlind => (Doubt is not null || Last is null) && Upstream?.IsSpentAt(Now) == true;

    private bool IsForecastSpent
    {
        get
        {
            bool isSeenSteady = Doubt is null && Last is { RiseEachHour: null or < SteadyRate };
            return isSeenSteady && Upstream?.IsSpentAt(Last!.Time) == true;
        }
    }

    /// <summary>Screens the readings that bear on a gauge, and weighs them with its latest forecast.</summary>
    /// <param name="reach">The reach that forecasts the gauge, if any does.</param>
    /// <param name="recent">Gives a gauge's <see cref="PresentStage.Recent"/> readings, by its id.</param>
    /// <param name="others">The other reaches that read the gauge, such as those that it feeds.</param>
    public static Evidence Gather(
        Gauge gauge,
        Reach? reach,
        Forecast? forecast,
        Instant now,
        Func<string, Reading[]> recent,
        IEnumerable<ReachForecast>? others = null
    )
    {
        ReachForecast[] checking = [.. others ?? []];
        ReachForecast[] all = reach is null ? checking : [new ReachForecast(reach, forecast), .. checking];
        GoodReadings Screen(Gauge one) =>
            one.Backup is null
                ? GoodReadings.Among(recent(one.Id), one.LimitsIn(reach))
                : new PairedReadings(one, one.LimitsIn(reach), recent(one.Id), recent(one.Backup.Id)).Choose(all);

        Evidence evidence = OfReadings(Screen(gauge), now);
        if (reach is not null)
        {
            evidence = evidence.With(new ReachForecast(reach, forecast), [.. reach.Drivers.Select(Screen)]);
        }

        return evidence.CheckedBy(checking, gauge.Id);
    }

    /// <summary>The evidence of a gauge's own readings.</summary>
    public static Evidence OfReadings(GoodReadings own, Instant now)
    {
        bool isFresh = own.IsFreshAt(now);
        return new Evidence(now, isFresh ? own.Confirmed : null, Forecast: null, own.Patience)
        {
            Late = isFresh ? null : own.LateAt(now),
            Readings = own.Passed,
            UnconfirmedRise = isFresh ? own.UnconfirmedRise : null,
            Limits = own.Limits,
            Backup = own.Backup,
        };
    }

    /// <summary>Adds the reach that forecasts the gauge.</summary>
    /// <param name="inputs">The readings of each of <see cref="Reach.Drivers"/>.</param>
    public Evidence With(ReachForecast forecasting, GoodReadings[] inputs)
    {
        (Reach reach, Forecast? latest) = forecasting;
        bool StandsAt(Instant time) => latest is { IsTentative: false } && !reach.IsStale(latest, time);

        return CheckedBy([forecasting], reach.Downstream.Id) with
        {
            Forecast = StandsAt(Now) ? latest : null,
            LateForecast = Late is not null && StandsAt(Late.Time) ? latest : null,
            Upstream = UpstreamNews.Of(forecasting, inputs),
        };
    }

    /// <summary>Adds reaches that read the gauge, and any doubt that they have of it.</summary>
    public Evidence CheckedBy(IEnumerable<ReachForecast> reaches, string gauge)
    {
        Evidence evidence = this;
        foreach (ReachForecast reach in reaches)
        {
            evidence = evidence with
            {
                Reaches = [.. evidence.Reaches, reach],
                Tide = evidence.Tide ?? TidalStage.Of(reach.Reach, gauge),
            };
            evidence = evidence.Doubting(reach.DoubtOf(Backup?.Id ?? gauge));
        }

        return evidence;
    }

    /// <summary>Adds a doubt of the gauge, unless its last reading is a person's.</summary>
    public Evidence Doubting(GaugeDoubt? doubt)
    {
        bool isFromStaff = Readings is [.., { IsManual: true }];
        return doubt is null || isFromStaff ? this : this with { Doubt = Doubt ?? doubt };
    }

    /// <summary>Leaves out what came late, as while a backlog is arriving and its end is not yet known.</summary>
    public Evidence WithoutLate() => this with { Late = null, LateForecast = null };

    /// <summary>
    /// Whether the river is at a stage, or is forecast to reach it with a chance that meets a threshold.
    /// </summary>
    public bool Shows(double stage, Threshold threshold)
    {
        if (Last?.Stage >= stage)
        {
            return true;
        }

        if (CredibleForecast is not { } forecast)
        {
            return false;
        }

        if (IsSighted)
        {
            return threshold.IsMet(forecast, stage);
        }

        var generous = new Threshold(threshold.Near * ShareOfChanceWhenBlind, threshold.Far * ShareOfChanceWhenBlind);
        int imminentLeads = (int)Math.Ceiling(Hiccup / forecast.Step);
        bool mayCrossUnseen = forecast.ChanceOfCrossing(stage, imminentLeads) >= generous.Near;
        return mayCrossUnseen || (MayBeHiccup ? threshold : generous).IsMet(forecast, stage);
    }

    /// <summary>The highest that the river is or is expected to be, m. Null if nothing is known.</summary>
    public double? Height()
    {
        double? peak = CredibleForecast?.Stages.Max();
        return peak is null || Last?.Stage > peak ? Last?.Stage : peak;
    }

    /// <summary>Likewise, leaving out a doubted reading.</summary>
    public double? BelievedHeight() => Doubt is null ? Height() : CredibleForecast?.Stages.Max();

    /// <summary>The figures for a notice about a level.</summary>
    /// <param name="level">Null for a rapid rise.</param>
    /// <param name="probability">The chance that gives the time of crossing, if the median never crosses.</param>
    public ExpectedFlood ExpectedFloodAt(Level? level, double probability)
    {
        Forecast? forecast = CredibleForecast;
        Peak? peak = forecast is null ? null : Peak.Of(forecast);
        var reached = new ExpectedFlood(level?.Stage, Crossing: null, Probability: 1, Last, peak)
        {
            Reasons = forecast?.Reasons ?? (Upstream is null ? [] : ["it lacks the readings that it needs"]),
            IsAboveCalibratedRange = forecast?.IsAboveCalibratedRange ?? false,
            Rain = forecast?.Rain ?? default,
            HasDischargeAlone = Limits.Discharge is not null,
            IsLate = Late is not null || IsDelayed,
            UnconfirmedRise = UnconfirmedRise,
            HasOutrunForecast = IsSighted && Present!.Time > forecast?.Issued && Present.Stage > peak?.Stage,
            Doubt = Doubt?.Kind,
        };
        if (level is null || Last?.Stage >= level.Stage)
        {
            return reached;
        }

        double leastChance = IsSighted ? probability : probability * ShareOfChanceWhenBlind;
        Instant? crossing = FirstTimeAbove(level.Stage, EvenChance) ?? FirstTimeAbove(level.Stage, leastChance);
        bool startsAbove = crossing is not null && crossing == forecast?[0].Time;
        return reached with
        {
            Crossing = IsWhollyBlind ? null : crossing,
            MayBeReached = startsAbove && !IsSighted && !IsWhollyBlind,
            Probability = forecast?.ChanceOfCrossing(level.Stage) ?? 0,
        };
    }

    private Instant? FirstTimeAbove(double stage, double leastChance)
    {
        foreach (ForecastPoint point in CredibleForecast?.Points ?? [])
        {
            if (point.ChanceAbove(stage) >= leastChance)
            {
                return point.Time;
            }
        }

        return null;
    }
}
