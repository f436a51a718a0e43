using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Flows;
using FloodForecast.Forecasting.Forecasts;

namespace FloodForecast.Forecasting.Trust;

/// <summary>Says when a reading of the town's trusted gauge puts it in doubt.</summary>
internal sealed class TownSymptoms(Reach reach, GaugeWatch watch, TownWatch town, TownRecovery recovery)
{
    /// <summary>An abrupt fall is the river's if the routing accounts for this share of it.</summary>
    private const double ExplainedShare = 0.5;

    /// <summary>No fall is believed that leaves less than this share of a routed flood.</summary>
    private const double LeastShareOfFlood = 1 / 3.0;

    /// <summary>The front of a routed wave may be early by this share of the travel time.</summary>
    private const double CalibratedEarliness = 0.5;
    private const double SurveyedEarliness = 1;

    /// <summary>A missed rise of this many large changes is too great to be given a surveyed reach's time.</summary>
    private const double ChangesInGreatRise = 2;

    /// <summary>Equal readings for this long are frozen, if a calibrated routing has moved.</summary>
    private const double FrozenHours = 3;

    /// <summary>In high water, this share of the usual limit is enough if both gauge and routing were rising.</summary>
    private const double StoppedShare = 0.6;

    private readonly double _median = reach.Range.Median;

    private GaugeScale Scale => watch.Scale;

    private FallWatch Falls => watch.Falls;

    private StillRun Still => town.Still;

    private Slide Slide => town.Slide;

    /// <summary>Null if there is nothing against the reading.</summary>
    /// <param name="isStuck">The quality tests found it stuck.</param>
    public Suspicion? Suspect(SensorReading reading, bool isStuck)
    {
        if (HasSunk(reading) && !watch.IsEbb(Slide.Top, reading))
        {
            return new Suspicion(DoubtKind.Collapsed, Slide.Top, reading, Slide.AtTop);
        }

        bool isEbb = watch.IsEbb(Falls.Reference, reading);
        if (LosesTheRoutedFlood(reading) && !isEbb)
        {
            ReachSnapshot before = WithNoLessThanUsualError(watch.LastTrusted);
            return new Suspicion(DoubtKind.Collapsed, Falls.Reference, reading, before);
        }

        if (FallsAwayFromRouting(reading) && !isEbb)
        {
            return watch.SuspectFall(reading);
        }

        if (recovery.RecentShiftAt(reading.Time) is { } shift && HidesAFlood(reading, shift))
        {
            return SuspectSlip(reading, shift.Drop);
        }

        if (ConfirmsAnAbandonedFall(reading))
        {
            return SuspectSlip(reading, town.AbandonedFall);
        }

        if (watch.Flat.IsLongAt(reading) && ShouldHaveMoved(reading, isStuck))
        {
            return watch.SuspectStillness(watch.Flat, reading);
        }

        return MissesTheRoutedRise(reading) ? SuspectMissedRise(reading) : null;
    }

    /// <summary>A routing that has fallen too explains no fall to far below both itself and low water.</summary>
    private bool FallsAwayFromRouting(SensorReading reading)
    {
        bool isUnexplained = watch.Present.Town - reading.Height > ExplainedShare * Falls.FallTo(reading);
        bool isDry = Math.Min(watch.Present.Town, Scale.Lowest) - reading.Height > Scale.LargeChange;
        return Falls.IsAbruptFall(reading) && (isUnexplained || isDry);
    }

    /// <summary>Whether it fell just before a silence, and has come back as far below the routing.</summary>
    private bool ConfirmsAnAbandonedFall(SensorReading reading)
    {
        bool readsLow = town.Routed - reading.Height > ExplainedShare * town.AbandonedFall;
        return town.AbandonedFall > Scale.LargeChange && Falls.FollowsGap(reading) && watch.HasWitness && readsLow;
    }

    /// <summary>This needs no recent reading, so it also judges a gauge that comes back after a silence.</summary>
    private bool LosesTheRoutedFlood(SensorReading reading)
    {
        bool mayHaveFallen = FallsSteeply(reading) || Falls.FollowsGap(reading) || LiesDry();
        bool isKnown = watch.HasWitness || CannotHaveReceded(reading);
        bool matters = town.Routed > Scale.High || IsDryInLowWater(reading);
        return isKnown && matters && HoldsLittleOf(town.Routed, reading) && mayHaveFallen;
    }

    /// <summary>A reach with no model knows no low water but its bed, and so goes by the routing alone.</summary>
    private bool IsDryInLowWater(SensorReading reading)
    {
        bool isBelowLowWater = reach.Model is null || reading.Height < Scale.Lowest - Scale.Jump;
        return isBelowLowWater && town.Routed - reading.Height > Scale.LargeChange;
    }

    private bool FallsSteeply(SensorReading reading) =>
        Falls.FallTo(reading) > Scale.AbruptChange && !DrainsAsItCame(Falls.Reference, reading);

    /// <summary>A flash flood may fall as fast as it rose, down to low water.</summary>
    private bool DrainsAsItCame(SensorReading from, SensorReading reading) =>
        from.Height - reading.Height < town.FastestRise * reading.HoursAfter(from.Time)
        && reading.Height >= Scale.Lowest - Scale.Jump;

    /// <summary>Whether it has lost most of its own last height, sooner than a flood drains.</summary>
    private bool CannotHaveReceded(SensorReading reading)
    {
        SensorReading last = Falls.Reference;
        bool isSoon = reading.HoursAfter(last.Time) <= recovery.HoursToSettle;
        bool isTailOfRecession = last.Height <= Scale.High && reading.Height >= Scale.Lowest;
        return isSoon && !isTailOfRecession && HoldsLittleOf(last.Height, reading);
    }

    /// <summary>Whether it has slid from a flood to low water, and the routing has not.</summary>
    private bool HasSunk(SensorReading reading)
    {
        double fall = Slide.FallTo(reading);
        bool isExplained = Slide.AtTop.ByUpstream - watch.Present.ByUpstream > ExplainedShare * fall;
        bool isGradual = Slide.Top.Time < Falls.Reference.Time;
        bool isLow = (reading.Height < _median && !DrainsAsItCame(Slide.Top, reading)) || LosesTheRoutedFlood(reading);
        return isGradual && isLow && Slide.HasLostAFlood(reading) && !isExplained;
    }

    private bool HoldsLittleOf(double routed, SensorReading reading) =>
        Scale.AboveLowWater(reading.Height) < LeastShareOfFlood * Scale.AboveLowWater(routed);

    /// <summary>
    /// Whether it lies still under a rise, and was far too low before that began, which no early routing explains.
    /// </summary>
    private bool LiesDry()
    {
        double routed = Still.AtStart.ByUpstream + town.UsualError;
        bool wasFarTooLow = HoldsLittleOf(routed, Still.First) && routed - Still.First.Height > Scale.AbruptChange;
        return Still.Count > 1 && wasFarTooLow && town.RoutedRiseIn(Still) > Scale.LargeChange;
    }

    /// <summary>The levels still stand on the old zero, so the doubt comes back with the next high water.</summary>
    private bool HidesAFlood(SensorReading reading, Suspicion shift)
    {
        bool readsLow = town.Routed - reading.Height > shift.Drop / 2;
        return watch.HasWitness && readsLow && Falls.Reference.Exists && town.Routed > Scale.High;
    }

    private bool ShouldHaveMoved(SensorReading reading, bool isStuck)
    {
        double hours = reading.HoursAfter(watch.Flat.First.Time);
        double routedRise = town.RoutedRiseIn(watch.Flat);
        bool isFrozen = reach.Model is not null && hours >= FrozenHours && Math.Abs(routedRise) > Scale.StuckMovement;
        double missedRise = Math.Min(routedRise, watch.Feed.Filter.MissedRise);
        bool stoppedDead = reading.Height > Scale.High && missedRise > StoppedShare * Scale.StuckMovement;
        bool stoppedAtTop = reading.Height > Scale.NearTop && (isStuck || missedRise > GaugeWatch.RippleMetres);
        return isFrozen || stoppedDead || stoppedAtTop || watch.HasMissedItsOwnRise(isStuck);
    }

    private bool MissesTheRoutedRise(SensorReading reading)
    {
        bool isOutrun = Still.Count > 1 && town.OutrunSince != GaugeFeed.Never;
        bool isGreat = town.MissedRise > ChangesInGreatRise * Scale.LargeChange;
        double earliness = reach.Model is null && !isGreat ? SurveyedEarliness : CalibratedEarliness;
        return isOutrun && reading.HoursAfter(town.OutrunSince) > earliness * watch.TravelHours;
    }

    /// <summary>A reach that has followed the gauge down is given back the flood that it lost.</summary>
    private Suspicion SuspectMissedRise(SensorReading reading)
    {
        Suspicion suspicion = watch.SuspectStillness(Still, reading);
        ReachSnapshot restored = reach.EstimatesLateralInflow
            ? watch.Present.WithUnexplained(town.UsualError)
            : WithNoLessThanUsualError(suspicion.Before);
        return suspicion with { Before = restored };
    }

    private ReachSnapshot WithNoLessThanUsualError(ReachSnapshot stood) =>
        stood.WithUnexplained(Math.Max(stood.Unexplained, town.UsualError));

    /// <param name="drop">How far its zero is thought to have slipped, m.</param>
    private Suspicion SuspectSlip(SensorReading reading, double drop)
    {
        SensorReading onOldZero = Falls.Reference with { Height = reading.Height + drop };
        return new Suspicion(DoubtKind.Shifted, onOldZero, reading, watch.LastTrusted.WithUnexplained(town.UsualError));
    }
}
