using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.Tests.Simulation.Worlds;

namespace FloodForecast.Forecasting.Tests.Simulation.Promises;

/// <summary>
/// What a world's gauges could show, judged from its true river and its incidents, and never from what the product made
/// of them. Every excuse rests on this.
/// </summary>
internal sealed class Witnesses(World world)
{
    /// <summary>A gauge's noise and deadband hide less than this, m.</summary>
    private const double GaugeMargin = 0.05;

    /// <summary>The upper gauge shows a level to be passed only if it is by this much, since routing errs, m.</summary>
    private const double RoutingMargin = 0.5;

    /// <summary>A fall is plainly none of the river's from this many times the gauge's limit on jumps.</summary>
    private const double JumpsInPlainFall = 2;
    private const double QuarterHour = 0.25;

    private readonly Station _upper = new(world, Site.Upper);
    private readonly TrueRiver _river = new(world.Waves);

    public double Town(double hours) => _river.At(Site.Town, hours);

    public bool IsAbove(double stage, double hours) => Town(hours) > stage + GaugeMargin;

    /// <summary>Whether a gauge's true readings came as usual throughout a time.</summary>
    public bool Works(Site site, double from, double until) =>
        from >= 0
        && world.Sites.Contains(site)
        && !Array.Exists(world.Incidents, one => one.Touches(from, until) && Hides(one, site));

    /// <summary>Whether the town's gauge has worked above a stage for long enough to show it.</summary>
    public bool TownShows(double stage, double hours)
    {
        double from = hours - world.Town.HoursToShow;
        return Works(Site.Town, from, hours) && Throughout(from, hours, time => IsAbove(stage, time));
    }

    /// <summary>
    /// Whether the upper gauge has worked while the water passed that now holds the town above a stage.
    /// </summary>
    public bool UpperShows(double stage, double hours)
    {
        double from = hours - world.Upper.HoursToShow;
        return Works(Site.Upper, from - TrueRiver.LongestTravelHours, hours)
            && Throughout(from, hours, time => _river.TownByUpper(time) > stage + RoutingMargin + HiddenSlipAt(hours));
    }

    /// <summary>Whether the town was below a stage throughout a time.</summary>
    public bool IsBelow(double stage, double from, double until) => Throughout(from, until, time => Town(time) < stage);

    /// <summary>Whether anything befell the town's gauge before a time.</summary>
    public bool TownWasHarmedBy(double hours) => !Works(Site.Town, 0, hours);

    /// <summary>Whether the upper gauge shows a flood that is not there. It cannot be told from one that is.</summary>
    public bool UpperReadsHigh(double hours) => _upper.Sensed(hours) > _river.At(Site.Upper, hours) + RoutingMargin;

    /// <summary>
    /// How far the town's zero has slipped unseen, m: while the gauge was unheard, or by no more than its own limit
    /// lets the river fall between two readings. Such a slip cannot be told from an error of the routing.
    /// </summary>
    private double HiddenSlipAt(double hours) =>
        world
            .Incidents.Where(one => one is { Kind: Mishap.Shifted, Site: Site.Town, Size: < 0 })
            .Where(slip => slip.Touches(hours - world.Town.HoursToShow, hours) && !IsSeenToSlip(slip))
            .Sum(slip => -slip.Size);

    private bool IsSeenToSlip(Incident slip)
    {
        Reach reach = Reaches.Of(world.Setup);
        double interval = world.Town.Habit == Habit.OnChange ? Logger.HeartbeatHours : world.Town.IntervalHours;
        double jump = reach.Downstream.LimitsIn(reach).Jump ?? QualityFilter.DefaultJumpMetres;
        double allowedFall = JumpsInPlainFall * jump * Math.Sqrt(interval / QuarterHour);
        double maskedByRiver = Math.Abs(Town(slip.At + (interval / 2)) - Town(slip.At - (interval / 2)));
        return -slip.Size - maskedByRiver > allowedFall
            && Works(Site.Town, slip.At - world.Town.HoursToShow, slip.At - World.Tick);
    }

    private static bool Throughout(double from, double until, Func<double, bool> holds)
    {
        for (double hours = until; hours >= from; hours -= World.Tick)
        {
            if (!holds(hours))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A daemon whose clock is behind refuses every reading as one from the future.</summary>
    private static bool Hides(Incident incident, Site site) =>
        incident.Kind switch
        {
            Mishap.DaemonClock => incident.Size < 0,
            Mishap.Rename => site == Site.Town,
            _ => incident.IsOfGauge && incident.Site == site,
        };
}
