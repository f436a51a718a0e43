using FloodForecast.Forecasting.Basin;

namespace FloodForecast.Forecasting.Alerts.Rules;

/// <summary>
/// When a flood's figures have moved enough to be worth an update. Much worse news waits only a short time after the
/// last notice. Other news waits for the policy's whole <see cref="AlertPolicy.UpdateTime"/>.
/// </summary>
internal readonly record struct UpdateRule(AlertPolicy Policy)
{
    /// <summary>The short wait is the whole wait divided by this.</summary>
    private const int ShortWaitsInWhole = 6;

    /// <summary>A peak is much higher once it has risen by this many times the policy's update height.</summary>
    private const int MuchHigher = 3;

    /// <summary>The time after a notice in which there is no update at all.</summary>
    public Duration ShortWait => Policy.UpdateTime / ShortWaitsInWhole;

    /// <param name="told">The figures in the last notice.</param>
    /// <param name="latest">The figures now.</param>
    /// <param name="waited">The time since the last notice, which is at least <see cref="ShortWait"/>.</param>
    public bool IsWorthTelling(ExpectedFlood told, ExpectedFlood latest, Duration waited)
    {
        (double? before, double? now) = PeaksOf(told, latest);
        if (waited < Policy.UpdateTime)
        {
            bool crossesMuchSooner = told.Crossing - latest.Crossing >= Policy.UpdateTime;
            return Policy.RisesByUpdates(before, now, MuchHigher) || crossesMuchSooner;
        }

        return Policy.RisesByUpdates(before, now)
            || HasCrossingShifted(told, latest)
            || HasCrestFallenOrShifted(told.Peak, latest.Peak, hasFallen: Policy.RisesByUpdates(now, before));
    }

    /// <summary>In m. Without two forecasts to compare, the river's own stages stand in.</summary>
    private static (double? Told, double? Latest) PeaksOf(ExpectedFlood told, ExpectedFlood latest) =>
        told.Peak is null || latest.Peak is null
            ? (told.Present?.Stage, latest.Present?.Stage)
            : (told.Peak.Stage, latest.Peak.Stage);

    /// <summary>A crossing that no gauge can see slips later with the clock, which is no news.</summary>
    private bool HasCrossingShifted(ExpectedFlood told, ExpectedFlood latest)
    {
        bool slipsUnseen = (latest.LacksData || latest.MayBeReached) && latest.Crossing > told.Crossing;
        return !slipsUnseen && HasShifted(told.Crossing, latest.Crossing);
    }

    private bool HasCrestFallenOrShifted(Peak? told, Peak? latest, bool hasFallen)
    {
        // A peak that is no crest only sinks with the river, which is no news.
        if (latest is not { IsCrest: true })
        {
            return false;
        }

        return hasFallen || (told is { IsCrest: true } && HasShifted(told.Time, latest.Time));
    }

    private bool HasShifted(Instant? from, Instant? to) =>
        from - to >= Policy.UpdateTime || to - from >= Policy.UpdateTime;
}
