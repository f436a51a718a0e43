using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.Replay;
using FloodForecast.Forecasting.Scoring;

namespace FloodForecast.Forecasting.Drills;

/// <summary>One flood at a reach's downstream gauge as it truly was, and the level that must be warned of.</summary>
/// <param name="Reach">Its downstream gauge has <paramref name="Level"/> among its levels.</param>
/// <param name="IsLevelConfigured">If not, the drill chose the level.</param>
internal sealed record DrillFlood(Reach Reach, GaugeRise Rise, Level Level, bool IsLevelConfigured)
{
    /// <summary>A level that the drill chooses is this share of the way from the median to the peak.</summary>
    private const double ChosenLevelShare = 0.75;

    /// <summary>A gauge breaks when its rise has come this share of the way to the level.</summary>
    private const double OnsetShareOfLevel = 2.0 / 3;

    private const string ChosenLevelName = "drill";

    /// <summary>What its forecasts are told of the rain to come.</summary>
    public RainAhead RainAhead { get; init; }

    /// <summary>The time of the first reading at or above the level.</summary>
    public Instant Crossing => Rise.FirstAt(Level.Stage).Time;

    /// <summary>The time of the last reading at or above the level.</summary>
    public Instant LastAbove => Rise.LastAt(Level.Stage).Time;

    /// <summary>When the river has fallen back to the stage at which its own gauge is broken.</summary>
    public Instant End => Instant.Max(LastAbove, Rise.LastAt(Rise.StageAt(OnsetShare)).Time);

    /// <summary>The lead at which forecasts are judged: half of the horizon, in steps.</summary>
    public int MiddleLead => (Reach.Leads + 1) / 2;

    /// <summary>Whether the reach's model was fitted to a record that holds this flood.</summary>
    public bool WasCalibratedOn => Rise.Peak.Time >= Reach.Model?.From && Rise.Peak.Time < Reach.Model?.Until;

    private double OnsetShare => OnsetShareOfLevel * Math.Clamp((Level.Stage - Rise.Base) / Rise.Height, 0, 1);

    /// <summary>The floods that peak from a time on, highest first.</summary>
    public static IEnumerable<DrillFlood> FindIn(NetworkReplay network, Reach reach, Instant from)
    {
        Reading[] record = network.Stages[reach.Downstream.Id].Between(from, Instant.MaxValue);
        return Flood
            .FindIn(record, reach.TravelTime)
            .Select(flood => Of(reach, GaugeRise.Of(record, flood.Start, flood.End)!))
            .Select(flood => flood with { RainAhead = network.RainAheadOf(reach) });
    }

    /// <summary>Takes the highest configured level that the flood rises through, or else chooses one.</summary>
    public static DrillFlood Of(Reach reach, GaugeRise rise)
    {
        Gauge gauge = reach.Downstream;
        bool IsCrossed(Level level) => rise.Readings[0].Value < level.Stage && level.Stage <= rise.Peak.Value;

        Level? configured = gauge.Levels.At(rise.Peak.Time).LastOrDefault(IsCrossed);
        if (configured is not null)
        {
            return new DrillFlood(reach, rise, configured, IsLevelConfigured: true);
        }

        var chosen = new Level(ChosenLevelName, rise.StageAt(ChosenLevelShare));
        Gauge watched = gauge with { Levels = new Dated<IReadOnlyList<Level>>(always: [chosen]) };
        return new DrillFlood(reach with { Downstream = watched }, rise, chosen, IsLevelConfigured: false);
    }

    /// <summary>When a gauge is broken: on its last rise before its peak, and no later than the crossing.</summary>
    public Instant OnsetAt(GaugeRise gauge)
    {
        double stage = gauge.StageAt(OnsetShare);
        Instant latest = Instant.Min(gauge.Peak.Time, Crossing);
        int lastBelow = Array.FindLastIndex(gauge.Readings, reading => reading.Time < latest && reading.Value < stage);
        return Instant.Min(gauge.Readings[lastBelow + 1].Time, latest);
    }
}
