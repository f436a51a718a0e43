using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Configuration.Yaml;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Text;
using FloodForecast.Hydraulics.Ratings;
using FloodForecast.Hydraulics.Sections;

namespace FloodForecast.Formats.Configuration.Gauges;

/// <summary>Reads one entry under <c>gauges</c>. A key that is wrong is recorded, and takes its default.</summary>
internal sealed class GaugeReader(SettingMap map, GaugeDefaults defaults, ConfigurationFolder folder)
{
    private const double LeastJumpMetres = 0.01;

    private static readonly string[] MeasureNames = ["stage", "discharge", "rain"];

    private static readonly string[] KeysOfRain =
    [
        "reports",
        "tip",
        "forecast_topic",
        "forecast_file",
        "forecast_source",
        "forecast_stale_after",
    ];

    private ReportedUnit _unit = ReportedUnit.Read(setting: null);
    private DisplayUnits? _writtenUnits;

    /// <summary>The units that the file gives the gauge, whatever the command line forces.</summary>
    private DisplayUnits WrittenUnits => _writtenUnits ??= map["units"]?.Read(ReachValues.Display) ?? defaults.Units;

    /// <summary>The gauge's backup is only a name, until <see cref="BackupLinks"/> has found it.</summary>
    public Gauge Read()
    {
        Measure measures = map["measures"]?.Value(ParseMeasure) ?? Measure.Stage;
        if (measures != Measure.Rain)
        {
            RefuseKeysOfRain();
        }

        return measures switch
        {
            Measure.Rain => RainForecastKeys.AddTo(ReadRainGauge(), map, folder),
            Measure.Discharge => ReadDischargeGauge(),
            _ => ReadStageGauge(),
        };
    }

    /// <summary>Adds the limit that is the same whatever a river gauge measures, and checks the range.</summary>
    public static GaugeLimits WithCommonLimits(SettingMap keys, GaugeLimits limits)
    {
        if (limits.Lowest >= limits.Highest)
        {
            keys.Owner.Mistake("'lowest' must be below 'highest'");
        }

        Duration? stuckAfter = keys["stuck_after"]?.Span(Duration.FromMinutes(1), Duration.FromDays(3660));
        return limits with { StuckHours = stuckAfter?.TotalHours };
    }

    private static Measure ParseMeasure(string text) =>
        Enum.Parse<Measure>(Suggestion.Choose(text, MeasureNames, name => name, "a quantity"), ignoreCase: true);

    private void RefuseKeysOfRain()
    {
        // Asking for a key that is absent would offer it in the message for a misspelt one.
        foreach (string key in KeysOfRain.Where(key => map.Owner.Node.Find(key) is not null))
        {
            map[key]?.Mistake("this is for a rain gauge. Leave it out, or write 'measures: rain'");
        }
    }

    /// <summary>The keys of a river are not asked for, which makes each of them a mistake here.</summary>
    private Gauge ReadRainGauge() =>
        WithCommonKeys(Gauge.OfRain(map.Owner.Key) with { Sensor = RainGaugeReader.ReadSensor(map) });

    private Gauge WithCommonKeys(Gauge plain)
    {
        Subscription? subscription = ReadSubscription();

        // It is read even where a flag overrides it, or the key would count as unknown.
        DisplayUnits written = WrittenUnits;
        DateTimeZone? ownZone = map["time_zone"]?.Read(Timestamp.Zone);
        return plain with
        {
            Position = ReadPosition(),
            Units = defaults.ForcedUnits ?? written,
            Name = map["name"]?.Text() ?? plain.Name,
            Topic = subscription?.Filter ?? SensorReader.UsualTopic(plain.Sensor.Format) ?? plain.Topic,
            ShareGroup = subscription?.Group,
            Series = map["series"]?.Text(),
            Zone = ownZone ?? defaults.Zone,
            ClockZone = ClockZoneOf(plain.Sensor.Format, ownZone),
            SilentAfter = map["silent_after"]?.Span(Duration.FromSeconds(1), Duration.FromDays(60)),
            Alerts = defaults.Alerts with { RiseEachHour = null },
        };
    }

    private DateTimeZone? ClockZoneOf(PayloadFormat format, DateTimeZone? ownZone)
    {
        if (format.Zone is null && ownZone is not null && ownZone.Id != DateTimeZone.Utc.Id)
        {
            WarnThatVersionsDiffer(ownZone);
        }

        return defaults.IsZoneOnlyShown ? null : format.Zone ?? ownZone;
    }

    private void WarnThatVersionsDiffer(DateTimeZone ownZone)
    {
        string advice =
            $"Write 'version: 2' to read it in {ownZone.Id}. "
            + "If the logger keeps UTC, also put 'time_zone: UTC' under its 'payload'";
        if (defaults.IsZoneOnlyShown)
        {
            const string Meaning =
                "under 'version: 1' this only sets how times are shown, and a time with no offset is read as UTC.";
            map["time_zone"]?.Warn($"{Meaning} {advice}");
        }
        else if (defaults.IsVersionAssumed && map.Owner.Node.Find("source") is null)
        {
            const string Meaning =
                "the file has no 'version', so a time with no offset is read in this zone, where version 1 took UTC.";
            map["time_zone"]?.Warn($"{Meaning} {advice}");
        }
    }

    private Gauge WithRiverKeys(Gauge plain)
    {
        Gauge gauge = WithCommonKeys(plain);
        return gauge with
        {
            Area = map["area"]?.Map(area => AreaReader.Read(area, gauge.Position)),
            ScheduleTopic = map["schedule_topic"]?.Read(WholeTopic.Parse),
            Backup = map["backup"]?.Text() is { } backup ? new Gauge(backup) : null,
        };
    }

    private Gauge ReadDischargeGauge()
    {
        var reader = new DischargeGaugeReader(map);
        Gauge plain = WithRiverKeys(Gauge.OfDischarge(map.Owner.Key) with { Sensor = reader.ReadSensor() });
        return reader.Read(plain, WrittenUnits, isShownInOwnUnit: defaults.ForcedUnits is null && !map.Has("units"));
    }

    private Gauge ReadStageGauge()
    {
        _unit = ReportedUnit.Read(map["unit"]);
        Gauge plain = WithRiverKeys(new Gauge(map.Owner.Key) { Sensor = ReadSensor() });
        Reservoir? pool = ReadPool();
        Dated<double> datum = DatedReader.Read(map["datum"], zero => _unit.Height(zero) ?? 0) ?? plain.Datum;
        double? bedOfPool = pool?.LowestElevation + datum.Periods[^1].Value;

        return plain with
        {
            MetresPerUnit = _unit.Metres,
            Reservoir = pool,
            Datum = datum,
            Alerts = AlertPolicyReader.Policy(map["alerts"], defaults.Alerts),
            Limits = map["limits"]?.Map(ReadLimits) ?? plain.Limits,
            Bed = _unit.Height(map["bed"]) ?? bedOfPool ?? 0,
            Rating = ReadRating() ?? OutflowOf(pool),
            Discharge = map["discharge"]?.Map(new DischargeReader(_unit, isRated: map.Has("rating")).Read),
            Levels = DatedReader.Read(map["levels"], LevelsReader.OfStage(_unit, WrittenUnits).Read) ?? plain.Levels,
        };
    }

    private static Dated<Rating>? OutflowOf(Reservoir? pool) => pool is null ? null : new Dated<Rating>(pool.Outflow);

    private (double Latitude, double Longitude)? ReadPosition()
    {
        double? latitude = map["latitude"]?.Number(-90, 90);
        double? longitude = map["longitude"]?.Number(-180, 180);
        if (map.Has("latitude") != map.Has("longitude"))
        {
            map.Owner.Mistake("give both 'latitude' and 'longitude', or neither");
        }

        return latitude is null || longitude is null ? null : (latitude.Value, longitude.Value);
    }

    private Subscription? ReadSubscription()
    {
        Subscription? subscription = map["topic"]?.Read(Subscription.Parse);
        if (subscription?.Group is { } group)
        {
            map["topic"]
                ?.Warn(
                    $"a broker divides the readings among all who subscribe in the group {group.Quoted()}, "
                        + "so let no spare or other program use that group"
                );
        }

        return subscription;
    }

    private Sensor ReadSensor()
    {
        Sensor sensor = SensorReader.Read(map, _unit);
        if (sensor.DischargePerUnit is null)
        {
            return sensor;
        }

        bool canGiveStage = map.Has("rating") || map.Has("discharge");
        if (!canGiveStage || map.Has("offset") || map.Has("sensor_height"))
        {
            map["unit"]
                ?.Mistake(
                    "a gauge that reports discharge needs a 'rating' to give its stage, "
                        + "and takes no 'offset' or 'sensor_height'. If it has no stage, say 'measures: discharge'"
                );
        }

        return sensor;
    }

    private Reservoir? ReadPool()
    {
        Reservoir? pool = map["reservoir"]?.Map(new ReservoirReader(_unit).Read);
        if (pool is not null)
        {
            map.FirstOf("rating", "bed", "discharge")?.Mistake("a pool's 'reservoir' gives this, so leave it out");
        }

        return pool;
    }

    private Dated<Rating>? ReadRating()
    {
        var reader = new RatingReader(_unit.Height, folder);
        return DatedReader.Read(map["rating"], rating => rating.Map(reader.Read));
    }

    private GaugeLimits ReadLimits(SettingMap keys)
    {
        var limits = new GaugeLimits
        {
            Lowest = _unit.Height(keys["lowest"]),
            Highest = _unit.Height(keys["highest"]),
            Jump = _unit.HeightOfAtLeast(LeastJumpMetres, keys["jump"]),
            Rate = keys["rate"]?.Value(AlertPolicyReader.Rise),
        };
        return WithCommonLimits(keys, limits);
    }
}
