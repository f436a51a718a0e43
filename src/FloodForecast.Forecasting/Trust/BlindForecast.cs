using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Flows;

namespace FloodForecast.Forecasting.Trust;

/// <summary>
/// A forecast with an allowance for each gauge that is silent or doubted. The band that is learnt knows only the errors
/// of a reach that can see, and a blind one errs in proportion to the flood.
/// </summary>
internal sealed class BlindForecast
{
    /// <summary>A band says nothing if it is wider than this share of the greatest flood's height.</summary>
    private const double WidestShareOfFlood = 0.78;

    /// <summary>A top that is too low does the more harm, so it may keep this share of a band that is cut.</summary>
    private const double ShareKeptAbove = 0.5;

    /// <summary>That limit holds in full once a gauge has been lost for this many travel times.</summary>
    private const double LimitedAfter = 0.04;

    private readonly Blindness _blindness;
    private readonly Allowance[] _allowances;
    private readonly StageRange _range;
    private double _loss;
    private double _jumps;
    private double _lostRise;
    private double _unseenFlood;

    private BlindForecast(Reach reach, Blindness blindness, ReadOnlySpan<double> heights)
    {
        _blindness = blindness;
        _range = reach.Range;
        _allowances = new Allowance[blindness.Heights.Length];
        Heights = [.. heights];
    }

    /// <summary>The median by lead, with the present at 0, m.</summary>
    public double[] Heights { get; }

    /// <summary>Null if no gauge is lost, and no flood is overdue.</summary>
    /// <param name="heights">The error model's forecast by lead, with the present at 0, m.</param>
    public static BlindForecast? Of(Reach reach, ReachTrust trust, RoutedForecast outlook, ReadOnlySpan<double> heights)
    {
        long time = outlook.Step * reach.Grid.Milliseconds;
        double? overdueFlood = trust.OverdueFloodAt(time);
        if (overdueFlood is null && !trust.HasLostGaugeAt(time) && outlook.RainUnknownFor == 0)
        {
            return null;
        }

        var blindness = new Blindness(reach, trust.Town, outlook, heights.ToArray());
        var forecast = new BlindForecast(reach, blindness, heights);
        if (trust.Town.IsLostAt(time))
        {
            var town = new LostTown(trust.Town, blindness);
            forecast.Add(trust.Town, town.At, town.Jump);
            forecast._unseenFlood = town.UnseenFlood;
        }

        double movementOfAll = trust.Upstream.Sum(check => check.RangeAtTown);
        foreach (UpstreamCheck check in trust.Upstream.Where(check => check.IsLostAt(time)))
        {
            double weight = movementOfAll > 0 ? Blindness.Ramp(check.RangeAtTown, movementOfAll) : 1;
            var upstream = new LostUpstream(check, blindness, weight);
            forecast.Add(check, upstream.At, upstream.Jump);
            forecast._lostRise += upstream.LostRise;
        }

        if (outlook.RainUnknownFor > 0)
        {
            forecast.Add(new LostRain(outlook.RainUnknownFor, isHeadwater: reach.Upstream.Count == 0, blindness));
        }

        if (overdueFlood is not null)
        {
            forecast.Await(overdueFlood.Value);
        }

        return forecast;
    }

    /// <summary>
    /// Brings the sides of the learnt band to what the allowances ask. Neither shrinks with the lead.
    /// </summary>
    /// <param name="below">By lead, with the present at 0, m. So is <paramref name="above"/>.</param>
    public void FitBand(Span<double> below, Span<double> above)
    {
        below[0] = 0;
        above[0] = 0;
        for (int lead = 1; lead < below.Length; lead++)
        {
            below[lead] = Math.Max(below[lead - 1], Math.Max(below[lead], _allowances[lead].Below));
            above[lead] = Math.Max(above[lead - 1], Math.Max(above[lead], _allowances[lead].Above));
        }

        double kept = double.Lerp(1, Blindness.Ramp(WidestBand(), below[^1] + above[^1]), _loss);
        double width = kept * (below[^1] + above[^1]);
        double mostAbove = Math.Max(kept * above[^1], Math.Min(above[^1], ShareKeptAbove * width));
        Limit(below, width - mostAbove);
        Limit(above, mostAbove);
        HoldUnseenFlood(above, room: WidestBand() - below[^1] - above[^1]);
    }

    /// <summary>No gauge gives any sign of it, so it takes only the room that the rest has left.</summary>
    private void HoldUnseenFlood(Span<double> above, double room)
    {
        double added = Math.Min(_unseenFlood, Math.Max(0, room));
        foreach (ref double width in above[1..])
        {
            width += added;
        }
    }

    private static void Limit(Span<double> side, double most)
    {
        foreach (ref double width in side)
        {
            width = Math.Min(width, most);
        }
    }

    /// <summary>
    /// In metres. However long a gauge is lost, the river stays within its floods, or any jump that was seen.
    /// </summary>
    private double WidestBand()
    {
        double greatest = Math.Max(_range.Highest, Math.Max((Heights[0] + Heights.Max()) / 2, HeightOfLostRise()));
        return (WidestShareOfFlood * (greatest - _range.Median)) + (2 * _jumps);
    }

    /// <summary>The height to which a rise that was lost may take the town, m.</summary>
    private double HeightOfLostRise() => _lostRise > 0 ? _blindness.Heights.Max() + _lostRise : double.MinValue;

    /// <summary>Until it is known which gauge is wrong, the median goes by the higher. The band holds both.</summary>
    private void Await(double flood)
    {
        for (int lead = 1; lead < Heights.Length; lead++)
        {
            double lift = Blindness.Ramp(_blindness.InTravelTimes(lead)) * Math.Max(0, flood - Heights[lead]);
            _allowances[lead] += new Allowance(lift, Below: lift, Above: 0);
            Heights[lead] += lift;
        }
    }

    private void Add(LostRain rain)
    {
        for (int lead = 0; lead < Heights.Length; lead++)
        {
            _allowances[lead] += rain.At(lead);
        }
    }

    private void Add(GaugeCheck check, Func<int, Allowance> allowanceAt, double jump)
    {
        _jumps += jump;
        _loss = Math.Max(_loss, Blindness.Ramp(_blindness.SilenceOf(check), LimitedAfter));
        for (int lead = 0; lead < Heights.Length; lead++)
        {
            Allowance allowance = allowanceAt(lead);
            _allowances[lead] += allowance;
            Heights[lead] += allowance.Lift;
        }
    }
}
