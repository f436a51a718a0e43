using FloodForecast.Forecasting.Readings;
using FloodForecast.Hydraulics.Ratings;
using FloodForecast.Hydraulics.Sections;

namespace FloodForecast.Forecasting.Basin;

/// <summary>
/// A place where the river is measured, as it is configured. A stage is a height above the gauge's zero, and a depth is
/// a height above the bed. Both are in metres.
/// </summary>
internal sealed record Gauge(string Id)
{
    /// <summary>What people call it.</summary>
    public string Name { get; init; } = Id;

    public Measure Measures { get; init; }

    public bool IsRain => Measures == Measure.Rain;

    /// <summary>The MQTT topic on which its readings come.</summary>
    public string Topic { get; init; } = $"gauges/{Id}/stage";

    /// <summary>Null unless its readings are fetched from a web service. Its topic is then not used.</summary>
    public PolledFeed? Feed { get; init; }

    /// <summary>Where its readings come from, which tells it from other gauges whatever its id.</summary>
    public string Origin => Feed?.Identity ?? Topic;

    /// <summary>The group in which the daemon subscribes to that topic, if the subscription is a shared one.</summary>
    public string? ShareGroup { get; init; }

    /// <summary>The MQTT topic on which its future comes: a dam's planned releases, or forecasts of rain.</summary>
    public string? ScheduleTopic { get; init; }

    /// <summary>How forecasts of its rain come. Null if none is expected, though one may still be posted.</summary>
    public RainForecastFeed? ForecastFeed { get; init; }

    public Duration ForecastsStaleAfter => ForecastFeed?.StaleAfter ?? RainForecastFeed.UsualStaleAfter;

    /// <summary>Its column in history files, where that is not its id.</summary>
    public string? Series { get; init; }

    /// <summary>Where it is, in degrees north and east.</summary>
    public (double Latitude, double Longitude)? Position { get; init; }

    /// <summary>Where its public warnings apply. Null leaves that to its <see cref="Position"/>.</summary>
    public WarnedArea? Area { get; init; }

    /// <summary>The size of the unit that it reports in.</summary>
    public double MetresPerUnit { get; init; } = 1;

    public Sensor Sensor { get; init; } = Sensor.Plain;

    /// <summary>Whether it has no stage, so that each of its stages is an <see cref="EquivalentStage"/>.</summary>
    public bool HasDischargeAlone => Measures == Measure.Discharge;

    /// <summary>The units in which people are shown its heights and flows.</summary>
    public DisplayUnits Units
    {
        get => field.IsDischarge == HasDischargeAlone ? field : field with { IsDischarge = HasDischargeAlone };
        init;
    } = DisplayUnits.Metric;

    /// <summary>The height of its zero, above the same reference as <see cref="Bed"/>.</summary>
    public Dated<double> Datum { get; init; } = new(0);

    /// <summary>The height of the river's bed, above the same reference as <see cref="Datum"/>.</summary>
    public double Bed { get; init; }

    /// <summary>Its steady discharge against its stage.</summary>
    public Dated<Rating>? Rating { get; init; }

    /// <summary>How its discharge is worked out when the flow is not steady.</summary>
    public DischargeModel? Discharge { get; init; }

    /// <summary>The pool whose level it reads, if it does. That pool's outflow is then its rating.</summary>
    public Reservoir? Reservoir { get; init; }

    /// <summary>The zone in which people are shown its times.</summary>
    public DateTimeZone Zone { get; init; } = DateTimeZone.Utc;

    /// <summary>
    /// The zone of those of its times that name none, in messages and in files. Null if the configuration gives none.
    /// </summary>
    public DateTimeZone? ClockZone { get; init; }

    /// <summary>The zone of a time in one of its messages that names none.</summary>
    public DateTimeZone MessageZone => Sensor.Format.Zone ?? ClockZone ?? DateTimeZone.Utc;

    public GaugeLimits Limits { get; init; } = new();

    /// <summary>How long it may be silent before people are told. Null lets that follow its usual interval.</summary>
    public Duration? SilentAfter { get; init; }

    /// <summary>
    /// A second sensor at the same place, which takes over when this is silent or doubted. It has none itself.
    /// </summary>
    public Gauge? Backup { get; init; }

    public AlertPolicy Alerts { get; init; } = new();

    /// <summary>Whether it can raise a flood alert, by a rate of rise or by a level.</summary>
    public bool IsWatched => Alerts.RiseEachHour is not null || Levels.Periods.Any(period => period.Value.Count > 0);

    /// <summary>The stages at which it raises alerts, lowest first.</summary>
    public Dated<IReadOnlyList<Level>> Levels { get; init; } = new(always: []);

    /// <summary>A rain gauge with the default settings.</summary>
    public static Gauge OfRain(string id) =>
        new(id)
        {
            Measures = Measure.Rain,
            Topic = $"gauges/{id}/rain",
            Sensor = Sensor.PlainRain,
        };

    /// <summary>A gauge with discharge alone, and the default settings.</summary>
    public static Gauge OfDischarge(string id) =>
        new(id)
        {
            Measures = Measure.Discharge,
            Topic = $"gauges/{id}/discharge",
            Sensor = Sensor.PlainDischarge,
            Limits = new()
            {
                Discharge = new DischargeLimits { DefaultStuckHours = DischargeLimits.SteadyReleaseHours },
            },
            Alerts = new() { Discharge = new DischargeMargins() },
        };

    /// <summary>One of its stages, as programs are given it.</summary>
    public PublishedStage Published(double? stage) => PublishedStage.Of(stage, HasDischargeAlone);

    public double DepthAt(Instant time, double stage) => stage + Datum.At(time) - Bed;

    /// <summary>What a reading of its <see cref="Backup"/> is above this gauge's zero, m.</summary>
    public double StageOfBackup(Reading reading) =>
        reading.Value + Backup!.Datum.At(reading.Time) - Datum.At(reading.Time);

    /// <summary>
    /// The backup's limits. It shares the gauge's river, and so its rates, but not its zero or its range.
    /// </summary>
    /// <param name="limits">Those of this gauge.</param>
    public GaugeLimits LimitsOfBackup(GaugeLimits limits) =>
        Backup!.Limits.Or(limits with { Lowest = null, Highest = null });

    /// <summary>The steady discharge at a stage, by its rating or else its channel. With neither, null.</summary>
    public double? SteadyDischarge(Instant time, double stage)
    {
        if (HasDischargeAlone)
        {
            return EquivalentStage.Discharge(stage);
        }

        if (Rating is not null)
        {
            return Rating.At(time).Discharge(stage);
        }

        return Discharge?.Channel?.NormalDischarge(DepthAt(time, stage));
    }

    /// <summary>The stage of a steady discharge, by its rating or else its channel. With neither, null.</summary>
    public double? StageOf(Instant time, double discharge)
    {
        if (HasDischargeAlone)
        {
            return EquivalentStage.OfReported(discharge);
        }

        if (Rating is not null)
        {
            return Rating.At(time).Stage(discharge);
        }

        double? depth = Discharge?.Channel?.NormalDepth(discharge);
        return depth - DepthAt(time, stage: 0);
    }

    /// <summary>Its own limits, with any that are missing taken from the reach's calibration.</summary>
    public GaugeLimits LimitsIn(Reach? reach) => Limits.Or(reach?.Model?.Limits.GetValueOrDefault(Id));
}
