using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Configuration.Yaml;
using FloodForecast.Formats.Telemetry;

namespace FloodForecast.Formats.Configuration.Gauges;

/// <summary>Reads the keys in which a gauge with discharge alone differs from one of stage.</summary>
internal sealed class DischargeGaugeReader(SettingMap map)
{
    private static readonly string[] KeysOfStage =
    [
        "datum",
        "bed",
        "rating",
        "discharge",
        "reservoir",
        "offset",
        "sensor_height",
    ];

    private DischargeUnit _unit = DischargeUnit.Read(map["unit"]);

    public Sensor ReadSensor()
    {
        Sensor sensor = SensorReader.ReadMessage(map) with { DischargePerUnit = _unit.Size };
        bool takesUsualMember = sensor.Format is { Name: PayloadReader.Json, Value: null };
        return takesUsualMember
            ? sensor with
            {
                Format = sensor.Format with { Value = Sensor.PlainDischarge.Format.Value },
            }
            : sensor;
    }

    /// <summary>Adds the units, the levels, the alerts and the limits.</summary>
    /// <param name="gauge">With the keys that every gauge has. Its alerts are the whole file's.</param>
    /// <param name="isShownInOwnUnit">False if the gauge or the command line names the units for people.</param>
    public Gauge Read(Gauge gauge, DisplayUnits writtenUnits, bool isShownInOwnUnit)
    {
        RefuseKeysOfStage();
        if (writtenUnits == DisplayUnits.Feet && !map.Has("unit"))
        {
            _unit = _unit with { Rival = writtenUnits.Discharge };
        }

        var levels = new LevelsReader("discharge", level => StageOf(_unit.Positive(level)));
        gauge = gauge with
        {
            Units = isShownInOwnUnit && map.Has("unit") ? _unit.ShownIn(gauge.Units) : gauge.Units,
            Levels = DatedReader.Read(map["levels"], levels.Read) ?? gauge.Levels,
        };
        gauge = gauge with { Alerts = ReadAlerts(gauge) };
        return gauge with { Limits = ReadLimits(gauge) };
    }

    private static double? StageOf(double? discharge) =>
        discharge is null ? null : EquivalentStage.OfReported(discharge.Value);

    /// <summary>In m³/s, over all its periods. Null if it has none.</summary>
    private static double? LowestLevelOf(Gauge gauge)
    {
        IEnumerable<Level> levels = gauge.Levels.Periods.SelectMany(period => period.Value);
        return levels.Where(level => level.Stage > 0).Min(level => (double?)EquivalentStage.Reported(level.Stage));
    }

    private void RefuseKeysOfStage()
    {
        // Asking for a key that is absent would offer it in the message for a misspelt one.
        foreach (string key in KeysOfStage.Where(key => map.Owner.Node.Find(key) is not null))
        {
            map[key]?.Mistake("this is for a gauge with a stage. Leave out either this or 'measures: discharge'");
        }
    }

    /// <summary>The whole file's margins and rate of rise are heights, so they are not inherited.</summary>
    private AlertPolicy ReadAlerts(Gauge gauge)
    {
        double? lowestLevel = LowestLevelOf(gauge);
        AlertPolicy inherited = gauge.Alerts with { RiseEachHour = null, Discharge = new DischargeMargins() };
        AlertPolicy policy = map["alerts"]?.Map(keys => ReadAlerts(keys, inherited, lowestLevel)) ?? inherited;

        // With no level, an hour of the rise that raises an alert stands for a flood.
        double? leastFlood = lowestLevel ?? policy.RiseEachHour;
        return leastFlood is null
            ? policy
            : policy with
            {
                Discharge = policy.Discharge! with { LeastFlood = leastFlood.Value },
            };
    }

    private AlertPolicy ReadAlerts(SettingMap keys, AlertPolicy inherited, double? lowestLevel)
    {
        var margins = new DischargeMargins(
            _unit.AtLeast(0, keys["clear_below"]),
            _unit.Positive(keys["update_height"])
        );
        if (margins.ClearBelow >= lowestLevel)
        {
            keys["clear_below"]?.Mistake("it must be less than the lowest level, or that level could never clear");
        }

        return AlertPolicyReader.ReadChanceAndTimes(keys, inherited) with
        {
            RiseEachHour = _unit.Rate(keys["rise"]),
            Discharge = margins,
        };
    }

    /// <summary>A frozen gauge that raises alerts must be noticed as soon as one of stage would be.</summary>
    private GaugeLimits ReadLimits(Gauge gauge)
    {
        var usual = new DischargeLimits
        {
            DefaultStuckHours = gauge.IsWatched ? null : DischargeLimits.SteadyReleaseHours,
        };
        return map["limits"]?.Map(keys => ReadLimits(keys, usual)) ?? new GaugeLimits { Discharge = usual };
    }

    private GaugeLimits ReadLimits(SettingMap keys, DischargeLimits usual)
    {
        var limits = new GaugeLimits
        {
            Lowest = StageOf(_unit.AtLeast(-EquivalentStage.GreatestDischarge, keys["lowest"])),
            Highest = StageOf(_unit.Positive(keys["highest"])),
            Discharge = usual with { Jump = _unit.Positive(keys["jump"]), Rate = _unit.Rate(keys["rate"]) },
        };
        return GaugeReader.WithCommonLimits(keys, limits);
    }
}
