using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Trust;

/// <summary>What counts as high, and as a large change, at one gauge. All are heights in metres.</summary>
/// <param name="Lowest">Its low water.</param>
/// <param name="High">Where its high water begins.</param>
/// <param name="Highest">The highest that it is known to stand.</param>
/// <param name="Jump">The largest change in a quarter of an hour that needs no confirming.</param>
/// <param name="StuckMovement">How far the river may move under a reading that stays exactly the same.</param>
internal sealed record GaugeScale(double Lowest, double High, double Highest, double Jump, double StuckMovement)
{
    private const double JumpsInAbruptChange = 2;

    /// <summary>The routing errs by less than this share of the gauge's range while the gauge stands still.</summary>
    private const double LargeShareOfRange = 0.1;

    /// <summary>Nobody has fitted a surveyed channel to its gauges, so its routing is given this latitude.</summary>
    private const double UncalibratedStuckMetres = 0.5;

    /// <summary>A change in a quarter of an hour that is well beyond those that calibration saw.</summary>
    public double AbruptChange => JumpsInAbruptChange * Jump;

    /// <summary>A movement of the river that no working gauge can miss.</summary>
    public double LargeChange => Math.Max(AbruptChange, LargeShareOfRange * (Highest - Lowest));

    /// <summary>A movement of the river below which a fault that causes it is not worth a doubt.</summary>
    public double NoticeableChange => Math.Min(AbruptChange, LargeShareOfRange * (Highest - Lowest));

    /// <summary>Halfway from where high water begins to the highest.</summary>
    public double NearTop => (High + Highest) / 2;

    public static GaugeScale OfTown(Reach reach) =>
        Of(reach, reach.Downstream, reach.Range.Lowest, reach.Range.High, reach.Range.Highest);

    public static GaugeScale OfUpstream(Reach reach, int branch)
    {
        Gauge gauge = reach.Upstream[branch];
        if (reach.Model?.Branches[branch] is not { } model)
        {
            double HeightOf(double depth) => reach.InflowHeightOf(gauge, depth);
            StageRange depths = reach.Range;
            return Of(reach, gauge, HeightOf(depths.Lowest), HeightOf(depths.High), HeightOf(depths.Highest));
        }

        double[] stages = model.Downstream.Stages;
        return Of(reach, gauge, stages[0], model.TypicalStage, stages[^1]);
    }

    /// <summary>How far a height is above low water. Zero if it is not.</summary>
    public double AboveLowWater(double height) => Math.Max(0, height - Lowest);

    private static GaugeScale Of(Reach reach, Gauge gauge, double lowest, double high, double highest)
    {
        GaugeLimits limits = gauge.LimitsIn(reach);

        // Until a calibration or a limit says how far a dam's gates move at once, they may move all the way.
        bool mayBeDam = gauge.HasDischargeAlone && reach.Model is null;
        double jump = limits.JumpAbove(lowest) ?? (mayBeDam ? highest : QualityFilter.DefaultJumpMetres);

        // Whoever configures the hours after which a gauge is stuck means those alone to decide.
        double unfitted = gauge.Limits.StuckHours is null ? UncalibratedStuckMetres : double.PositiveInfinity;
        return new GaugeScale(lowest, high, highest, jump, limits.StuckMovement ?? unfitted);
    }
}
