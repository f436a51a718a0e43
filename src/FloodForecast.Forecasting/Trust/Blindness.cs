using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Flows;

namespace FloodForecast.Forecasting.Trust;

/// <summary>What the allowances for the lost gauges share at one step. Heights are in metres.</summary>
internal sealed class Blindness
{
    /// <summary>A loss counts in full after this many travel times, so that one late reading costs little.</summary>
    private const double FullLoss = 0.15;

    private readonly GaugeScale _town;
    private readonly bool _isTidal;
    private readonly double _median;
    private readonly double _travelSteps;

    /// <param name="heights">The error model's forecast by lead, with the present at 0.</param>
    public Blindness(Reach reach, TownCheck town, RoutedForecast outlook, double[] heights)
    {
        _town = town.Scale;
        _isTidal = reach.Model?.Tide is not null;
        _median = reach.Range.Median;
        _travelSteps = reach.TravelTime / reach.Step;
        TravelHours = reach.TravelTime.TotalHours;
        Time = outlook.Now.ToUnixTimeMilliseconds();
        Outlook = outlook;
        Heights = [.. heights.Select((height, lead) => height - TideAt(lead))];
        TownRise = town.IsLostAt(Time) ? null : town.LastTrusted.RiseEachHour * TravelHours;
        Pace = Math.Max(town.Pace, Heights.Max(height => Math.Abs(height - Heights[0])));
    }

    /// <summary>Of the step, in milliseconds since 1970.</summary>
    public long Time { get; }

    public double TravelHours { get; }

    /// <summary>The travel time, rounded up.</summary>
    public int TravelSteps => (int)Math.Ceiling(_travelSteps);

    public RoutedForecast Outlook { get; }

    /// <summary>The error model's forecast less any tide, which runs on whichever gauges are lost.</summary>
    public double[] Heights { get; }

    /// <summary>The most that the town has lately moved in a travel time, or is forecast to.</summary>
    public double Pace { get; }

    /// <summary>The town's rise in a travel time, beyond the routing's. Null if its gauge is lost.</summary>
    public double? TownRise { get; }

    /// <summary>From 0 to 1, as a quantity goes from 0 to its full size.</summary>
    public static double Ramp(double value, double full = 1) => Math.Clamp(value / full, 0, 1);

    public bool IsLowWater(double height) => height < _median;

    public double InTravelTimes(int lead) => lead / _travelSteps;

    /// <summary>The forecast at a lead, had the error model added nothing to the routing's changes.</summary>
    public double ByRouting(int lead)
    {
        ReadOnlySpan<double> routed = Outlook.Routed(usesKnownInflow: true);
        return Heights[0] + routed[lead] - routed[0] - (TideAt(lead) - TideAt(0));
    }

    /// <summary>Since the gauge was last believed, in travel times.</summary>
    public double SilenceOf(GaugeCheck check) =>
        (Time - check.Feed.Newest) / (TravelHours * NodaConstants.MillisecondsPerHour);

    /// <summary>From 0 to 1, how far a gauge's loss counts yet.</summary>
    public double LossOf(GaugeCheck check) => Ramp(SilenceOf(check), FullLoss);

    /// <summary>The height above low water. An ordinary flood may come unseen, so it is no less than that.</summary>
    public double FloodSize(double height)
    {
        double size = _town.AboveLowWater(Math.Max(height, _town.High));

        // At a tidal town most of that is the tide. A flood is what stands above mean water, or above high tide.
        return _isTidal ? Math.Min(size, Math.Max(height - _median, _town.Highest - _town.High)) : size;
    }

    private double TideAt(int lead) =>
        Outlook.Local.Below is { } below ? below.TideGain * below.UndampedTideAt(Outlook.Step + lead) : 0;
}
