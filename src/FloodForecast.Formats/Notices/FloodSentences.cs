using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Formats.Notices;

/// <summary>What a notice says of a flood, in sentences with the most important first.</summary>
/// <param name="isBrief">Whether to use the few words that suit a text message.</param>
internal sealed class FloodSentences(ExpectedFlood flood, DisplayUnits units, DateTimeZone zone, bool isBrief)
{
    /// <summary>A crossing with a lower probability is called possible, and not expected.</summary>
    private const double EvenChance = 0.5;

    /// <summary>A river within this of a level is called near it, m.</summary>
    private const double Near = 0.5;

    /// <summary>So is a discharge within this share of one.</summary>
    private const double NearShare = 0.25;

    /// <summary>A slower rise than this may be ripple or noise, m an hour.</summary>
    private const double ClearRise = 0.05;

    /// <summary>A brief message gives the time of a reading that is older than this.</summary>
    private static readonly Duration LongestNow = Duration.FromHours(1);

    /// <summary>When the notice is sent.</summary>
    public required Instant Now { get; init; }

    private string LevelHeight => units.Height(flood.LevelStage);

    /// <summary>An alert for a rapid rise has no level to cross.</summary>
    private bool IsRapidRise => flood.LevelStage is null;

    private bool IsSeenRising => flood is { IsLate: false, Doubt: null, Present.RiseEachHour: >= ClearRise };

    /// <summary>Whether the peak is out of date, since the rising river has passed it.</summary>
    private bool IsPeakOutrun => flood.HasOutrunForecast && IsSeenRising;

    public IReadOnlyList<string> For(AlertEvent happened)
    {
        if (happened == AlertEvent.Missed && flood.Present is not null)
        {
            return [Missed(flood.Present)];
        }

        if (happened == AlertEvent.Cleared)
        {
            string?[] ending = [Cleared(), PresentReading(), RainAhead()];
            return [.. ending.OfType<string>()];
        }

        if (flood.IsOutdated)
        {
            return [NoFreshReadings(), CannotClear()!];
        }

        if (flood.IsUnwatched)
        {
            return ["The gauge is no longer watched, so the flood may go on.", "An operator must close this alert."];
        }

        string?[] sentences =
        [
            Threat(),
            PeakStage(),
            PeakDischarge(),
            PresentReading(),
            CannotClear(),
            Degraded(),
            Uncalibrated(),
            RainAhead(),
        ];
        return [.. sentences.OfType<string>()];
    }

    private string Missed(PresentStage highest) =>
        $"The river reached {units.Height(highest.Stage)} on {TimeText.DateWithYear(highest.Time, zone)}, "
        + "but the readings came too late for a warning.";

    private string Cleared()
    {
        if (IsRapidRise)
        {
            return "The rise has slowed.";
        }

        return flood.Reasons.Count > 0 ? $"Below {LevelHeight}." : $"Below {LevelHeight}, and expected to stay so.";
    }

    private string NoFreshReadings() =>
        $"No fresh readings, so {(IsRapidRise ? "a rise" : LevelHeight)} cannot be ruled out.";

    /// <summary>Why the alert is open.</summary>
    private string Threat()
    {
        if (IsRapidRise)
        {
            double? rise = units.IsDischarge ? flood.Present?.DischargeRise : flood.Present?.RiseEachHour;
            return rise > 0 && flood.Doubt is null ? $"Rising {units.Amount(rise)} an hour." : "It was rising fast.";
        }

        if (flood.IsReached)
        {
            return $"Above {LevelHeight}.";
        }

        if (flood.MayBeReached)
        {
            return $"{(flood.Probability < EvenChance ? "Possibly" : "Probably")} above {LevelHeight}.";
        }

        if (flood.Crossing is Instant crossing)
        {
            string likelihood = flood.Probability < EvenChance ? "possible" : "expected";
            string time = TimeText.Weekday(crossing, zone);
            return $"{LevelHeight} {likelihood} {time} ({ChanceText.Of(flood.Probability, flood.Reasons.Count > 0)}).";
        }

        if (flood.Present is null && flood.Peak is null)
        {
            return NoFreshReadings();
        }

        if (flood.LacksData)
        {
            return $"{LevelHeight} cannot be ruled out.";
        }

        return IsWellBelow(flood.LevelStage!.Value) ? $"Below {LevelHeight} for now." : $"Near {LevelHeight}.";
    }

    private bool IsWellBelow(double level)
    {
        double near = units.IsDischarge ? NearShare * units.Measured(level) : Near;
        return flood.Present is not null && units.Measured(level) - units.Measured(flood.Present.Stage) > near;
    }

    private string? PeakStage()
    {
        Peak? peak = flood.Peak;
        if (peak is null)
        {
            return null;
        }

        if (IsPeakOutrun)
        {
            return "Rising faster than forecast.";
        }

        if (Crests(peak))
        {
            string name = flood.Present?.Stage - peak.Stage > Peak.SameHeight ? "Lower peak" : "Peak";
            return $"{name} {HeightOf(peak)} {TimeOf(peak)}.";
        }

        if (peak.IsStillRising)
        {
            string caveat = isBrief ? "" : ", where the forecast ends";
            return $"Rising to {HeightOf(peak)} by {TimeOf(peak)}{caveat}.";
        }

        return NoRiseForecast();
    }

    /// <summary>Only a sound forecast from a sound gauge may reassure.</summary>
    private string? NoRiseForecast()
    {
        if (flood.LacksData || flood.Reasons.Count > 0 || flood.UnconfirmedRise is not null)
        {
            return null;
        }

        return IsSeenRising ? "Still rising, but forecast to stop." : "Not expected to rise.";
    }

    /// <summary>A forecast begins one step ahead, so only the reading shows a crest at its first point.</summary>
    private bool Crests(Peak peak) =>
        peak.IsCrest || (!peak.IsStillRising && peak.Stage - flood.Present?.Stage > Peak.SameHeight);

    private string HeightOf(Peak peak)
    {
        if (isBrief)
        {
            string Short(double stage) => units.Number(stage, decimals: 1);
            return $"{Short(peak.Stage)} {units.Symbol} ({Short(peak.Low)}-{Short(peak.High)})";
        }

        return units.Band(peak.Stage, peak.Low, peak.High);
    }

    private string TimeOf(Peak peak)
    {
        bool crossingNamesTheZone = flood.Crossing is not null;
        if (isBrief && crossingNamesTheZone)
        {
            return TimeText.WeekdayWithoutZone(peak.Time, zone);
        }

        return TimeText.Weekday(peak.Time, zone);
    }

    private string? PeakDischarge()
    {
        Peak? peak = flood.Peak;
        if (isBrief || units.IsDischarge || peak?.Discharge is null)
        {
            return null;
        }

        bool riseIsExpected = (Crests(peak) || peak.IsStillRising) && !IsPeakOutrun;
        return riseIsExpected ? $"That is about {units.Flow(peak.Discharge.Value)}." : null;
    }

    private string PresentReading()
    {
        if (flood.Present is null)
        {
            return "Gauge silent.";
        }

        string height = units.Height(flood.Present.Stage);
        string time = TimeText.Weekday(flood.Present.Time, zone);
        if (flood.Doubt is not null)
        {
            return isBrief ? $"Gauge doubted at {height}." : $"The gauge read {height} on {time}, but is not believed.";
        }

        if (flood.IsLate)
        {
            return $"Last read {height} {time}.";
        }

        if (flood.UnconfirmedRise is { } jump)
        {
            string now = $"Now {units.Height(jump)}, unconfirmed.";
            return isBrief ? now : $"{now} It was {height} on {time}.";
        }

        if (!isBrief)
        {
            return $"Now {height}, read {time}.";
        }

        return Now - flood.Present.Time > LongestNow ? $"Last read {height} {time}." : $"Now {height}.";
    }

    private string? CannotClear()
    {
        if (!flood.LacksData)
        {
            return null;
        }

        return isBrief
            ? "Cannot clear without data."
            : "It cannot clear until the gauge gives trusted readings. An operator can close it.";
    }

    private string? RainAhead() => isBrief ? RainAheadText.Brief(flood.Rain) : RainAheadText.Of(flood.Rain, zone);

    private string? Degraded()
    {
        if (flood.Reasons.Count == 0)
        {
            return null;
        }

        return isBrief ? "Degraded." : $"The forecast is degraded: {string.Join("; ", flood.Reasons)}.";
    }

    private string? Uncalibrated()
    {
        if (!flood.IsAboveCalibratedRange)
        {
            return null;
        }

        return isBrief ? "Beyond calibration." : "This is higher than any flood that the forecast was calibrated on.";
    }
}
