namespace FloodForecast.Forecasting.Trust;

/// <summary>
/// What a forecast allows for the loss of its own gauge. Nothing corrects the routing any more, so the median takes the
/// higher of what is likely. The band holds the routing's error, and the chance that a local flood comes or goes.
/// </summary>
internal sealed class LostTown(TownCheck check, Blindness blindness)
{
    /// <summary>The routing errs by up to this share of the flood's size, or this share of the river's pace.</summary>
    private const double ErrorShareOfFlood = 0.1;
    private const double ErrorShareOfPace = 0.7;

    /// <summary>A flood brings rain between the gauges too. It is taken to add this share of the routed rise.</summary>
    private const double LocalInflowShare = 0.2;

    /// <summary>A rise that the routing did not explain goes on by at most this share of the flood's size.</summary>
    private const double LostRiseShare = 0.5;

    /// <summary>The share of a local flood that the median lets drain away in the end.</summary>
    private const double DrainedShare = 0.8;

    /// <summary>A local flood of this share of the flood's size may come unseen.</summary>
    private const double UnseenShareOfFlood = 0.1;

    /// <summary>It counts after the first of these travel times of silence, and in full after both.</summary>
    private const double UnseenFloodDelay = 1;
    private const double UnseenFloodSpan = 2;

    /// <summary>A silence this short is usually a hiccup of the link, so the median is lifted by degrees.</summary>
    private const double HiccupHours = 3;

    private readonly double _loss = blindness.LossOf(check);
    private readonly double _lastHeight = check.Feed.Tide?.RemoveFrom(check.LastTrusted.Town, check.Feed.Newest)
        ?? check.LastTrusted.Town;
    private readonly double _risePerTravelTime = Math.Max(0, check.LastTrusted.RiseEachHour) * blindness.TravelHours;

    /// <summary>How far the gauge jumped just before it fell silent, m.</summary>
    public double Jump => Math.Max(0, (check.Feed.AbandonedJumpAt(blindness.Time) - check.LastTrusted.Town) ?? 0);

    /// <summary>The local flood that may have come since the gauge was lost, m.</summary>
    public double UnseenFlood
    {
        get
        {
            double flood = blindness.FloodSize(Math.Max(_lastHeight, blindness.Heights[0]));
            double unseenFor = blindness.SilenceOf(check) - UnseenFloodDelay;
            return UnseenShareOfFlood * flood * Blindness.Ramp(unseenFor, UnseenFloodSpan);
        }
    }

    /// <summary>From 0 to 1, how far the median errs high yet.</summary>
    private double ShareLifted
    {
        get
        {
            double silentHours = blindness.SilenceOf(check) * blindness.TravelHours;
            return check.Suspicion is null ? Math.Min(_loss, Blindness.Ramp(silentHours, HiccupHours)) : _loss;
        }
    }

    public Allowance At(int lead)
    {
        double blindFor = blindness.SilenceOf(check) + blindness.InTravelTimes(lead);
        double lift = (ShareLifted * LiftAt(lead, LostRiseAfter(blindFor))) + (check.HasSecondedJump ? Jump : 0);

        double flood = blindness.FloodSize(Math.Max(_lastHeight, blindness.Heights[lead]));
        double fullError = Math.Max(ErrorShareOfFlood * flood, ErrorShareOfPace * blindness.Pace);
        double error = _loss * Math.Sqrt(Blindness.Ramp(blindFor)) * fullError;

        double drained = _loss * DrainedAfter(blindFor);
        double mostDrained = _loss * check.LocalFlood * (1 - Math.Exp(-blindFor));
        double below = lift + Math.Max(error, mostDrained - drained);
        return new Allowance(lift - drained, below, Above: error + Jump);
    }

    /// <summary>How much of a local flood the median lets go, m. One that was still rising drains later.</summary>
    private double DrainedAfter(double travelTimes)
    {
        double vigour = check.LocalFlood > 0 ? Blindness.Ramp(_risePerTravelTime, check.LocalFlood) : 0;
        double delay = vigour * vigour;
        double draining = Math.Max(0, travelTimes - delay);

        // The recession of two equal reservoirs in a row, which starts gently.
        return DrainedShare * check.LocalFlood * (1 - ((1 + draining) * Math.Exp(-draining)));
    }

    /// <summary>The unexplained rise slows, crests after a travel time, and drains away, m.</summary>
    private double LostRiseAfter(double travelTimes)
    {
        double rise = _risePerTravelTime * travelTimes * Math.Exp(-travelTimes);
        return Math.Min(rise, LostRiseShare * blindness.FloodSize(_lastHeight));
    }

    private double LiftAt(int lead, double lostRise)
    {
        // Beyond the travel time the routing only holds the upstream gauges still, and the error model knows better.
        int routedLead = Math.Min(lead, blindness.TravelSteps);
        double byRouting = blindness.ByRouting(routedLead);
        if (blindness.IsLowWater(_lastHeight))
        {
            // In low water a drift of the error is no sign of a flood.
            lostRise = 0;
        }

        double localInflow = LocalInflowShare * Math.Max(0, byRouting - _lastHeight);
        return Math.Max(0, byRouting + Math.Max(lostRise, localInflow) - blindness.Heights[routedLead]);
    }
}
