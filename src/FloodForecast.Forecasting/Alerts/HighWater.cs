using FloodForecast.Forecasting.Basin;

namespace FloodForecast.Forecasting.Alerts;

/// <summary>Says whether a gauge's reading is one after which the gauge cannot be spared.</summary>
/// <param name="Reaches">Every reach that reads the gauge.</param>
internal sealed record HighWater(Gauge Gauge, IReadOnlyList<Reach> Reaches)
{
    /// <summary>
    /// A rise this fast is a flood's on any river, unless the gauge's own <c>rise</c> is lower, m an hour.
    /// </summary>
    private const double SteepRise = 0.25;

    /// <summary>
    /// A slower rise counts as high if it would reach a level in the hours that any silence goes untold.
    /// </summary>
    private const double HoursAhead = 6;

    /// <summary>In high water even a slow river's rise is a flood's. Less than this is ripple, m an hour.</summary>
    private const double SlowRise = 0.01;

    /// <summary>The gauges whose alerts rest on this one: itself, and those that are forecast from it.</summary>
    public IEnumerable<string> Dependants => Reaches.Select(reach => reach.Downstream.Id).Append(Gauge.Id).Distinct();

    private TidalStage? Tide =>
        Reaches.Select(reach => TidalStage.Of(reach, Gauge.Id)).FirstOrDefault(tide => tide is not null);

    /// <summary>Whether it rises steeply, or at all once it is in what calibration found to be high water.</summary>
    public bool IsRising(PresentStage? reading)
    {
        if (reading is null || WithoutTide(reading) is not { RiseEachHour: { } rise } river)
        {
            return false;
        }

        bool isSteep = rise >= SteepRise || river.MeasuredRise(Gauge.Alerts) >= Gauge.Alerts.RiseEachHour;
        return isSteep || (rise >= SlowRise && Reaches.Any(reach => IsInCalibratedHighWater(reach, river)));
    }

    /// <summary>Whether it is at a level, or would put a gauge downstream at one, or soon will.</summary>
    public bool IsHigh(PresentStage? reading)
    {
        if (reading is null || Gauge.IsRain)
        {
            return false;
        }

        PresentStage river = WithoutTide(reading);
        double stage = river.Stage + (HoursAhead * Math.Max(0, river.RiseEachHour ?? 0));
        double atHighTide = stage + (Tide?.HighestAfter(reading, HoursAhead) ?? 0);
        return IsAtLevel(Gauge, reading.Time, atHighTide)
            || Reaches.Any(reach => FloodsBelow(reach, reading.Time, stage));
    }

    /// <summary>The stage that a steady one here gives at the end of a reach that it feeds, m.</summary>
    public double SteadyStageBelow(Reach reach, Instant time, double stage) =>
        SteadyHeightBelow(reach, stage + reach.HeightOfZero(Gauge, time)) - reach.HeightOfZero(reach.Downstream, time);

    private static bool IsAtLevel(Gauge gauge, Instant time, double stage) =>
        gauge.Levels.At(time) is [var lowest, ..] && stage >= gauge.Alerts.StageThatClears(lowest.Stage);

    private PresentStage WithoutTide(PresentStage reading) => Tide?.Remove(reading) ?? reading;

    private bool IsInCalibratedHighWater(Reach reach, PresentStage reading)
    {
        if (reach.Model is not { } model)
        {
            return false;
        }

        BranchModel? branch = model.Branches.FirstOrDefault(one => one.Gauge == Gauge.Id);
        double? high = reach.Downstream.Id == Gauge.Id ? model.Range.High : branch?.TypicalStage;
        return reading.Stage + reach.HeightOfZero(Gauge, reading.Time) >= high;
    }

    private bool FloodsBelow(Reach reach, Instant time, double stage) =>
        reach.Upstream.Any(upstream => upstream.Id == Gauge.Id)
        && IsAtLevel(reach.Downstream, time, SteadyStageBelow(reach, time, stage));

    /// <summary>
    /// The height that a steady one here gives at the reach's end, with any other branches at their lowest. A
    /// described channel keeps its depth.
    /// </summary>
    private double SteadyHeightBelow(Reach reach, double height)
    {
        double Share(BranchModel branch) =>
            branch.Downstream.Extended(branch.Gauge == Gauge.Id ? height : branch.Downstream.Stages[0]);

        return reach.Model is null ? reach.InflowDepthOf(Gauge, height) : reach.Model.Branches.Sum(Share);
    }
}
