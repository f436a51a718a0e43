using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Formats.Notices;

/// <summary>What a notice says of a flood, in sentences with the most important first.</summary>
/// <param name="isBrief">Whether to use the few words that suit a text message.</param>
internal sealed class FloodSentences(ExpectedFlood flood, DisplayUnits units, Teller teller, bool isBrief)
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

    /// <summary>An alert for a rapid rise has no level to cross.</summary>
    private bool IsRapidRise => flood.LevelStage is null;

    private bool IsSeenRising => flood is { IsLate: false, Doubt: null, Present.RiseEachHour: >= ClearRise };

    /// <summary>Whether the peak is out of date, since the rising river has passed it.</summary>
    private bool IsPeakOutrun => flood.HasOutrunForecast && IsSeenRising;

    public IReadOnlyList<string> For(AlertEvent happened)
    {
        if (happened == AlertEvent.Missed && flood.Present is not null)
        {
            return [SayOfReading("flood.missed", flood.Present)];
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
            return [teller.Say("flood.unwatched"), teller.Say("flood.must_be_closed")];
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

    private (string, string) Height(double? stage) => ("height", Figures(units.Height(stage)));

    private (string, string) Time(Instant time) => ("time", teller.Time(time));

    private string Figures(string figures) => teller.Phrases.Figures(figures);

    private string SayOfLevel(string key) => teller.Say(key, Height(flood.LevelStage));

    private string SayOfReading(string key, PresentStage reading) =>
        teller.Say(key, Height(reading.Stage), Time(reading.Time));

    private string SayOfPeak(string key, Peak peak) => teller.Say(key, ("height", BandOf(peak)), Time(peak.Time));

    private string Cleared()
    {
        if (IsRapidRise)
        {
            return teller.Say("flood.rise_slowed");
        }

        return SayOfLevel(flood.Reasons.Count > 0 ? "flood.below" : "flood.stays_below");
    }

    private string NoFreshReadings() =>
        IsRapidRise ? teller.Say("flood.no_readings_of_rise") : SayOfLevel("flood.no_readings");

    /// <summary>Why the alert is open.</summary>
    private string Threat()
    {
        if (IsRapidRise)
        {
            double? rise = units.IsDischarge ? flood.Present?.DischargeRise : flood.Present?.RiseEachHour;
            return rise > 0 && flood.Doubt is null
                ? teller.Say("flood.rising", ("height", Figures(units.Amount(rise))))
                : teller.Say("flood.was_rising");
        }

        if (flood.IsReached)
        {
            return SayOfLevel("flood.above");
        }

        if (flood.MayBeReached)
        {
            return SayOfLevel(flood.Probability < EvenChance ? "flood.possibly_above" : "flood.probably_above");
        }

        if (flood.Crossing is Instant crossing)
        {
            string key = flood.Probability < EvenChance ? "flood.possible" : "flood.expected";
            string chance = ChanceText.Of(flood.Probability, flood.Reasons.Count > 0, teller.Phrases);
            return teller.Say(key, Height(flood.LevelStage), Time(crossing), ("chance", chance));
        }

        if (flood.Present is null && flood.Peak is null)
        {
            return NoFreshReadings();
        }

        if (flood.LacksData)
        {
            return SayOfLevel("flood.not_ruled_out");
        }

        return SayOfLevel(IsWellBelow(flood.LevelStage!.Value) ? "flood.below_for_now" : "flood.near");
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
            return teller.Say("peak.outrun");
        }

        if (Crests(peak))
        {
            bool isLower = flood.Present?.Stage - peak.Stage > Peak.SameHeight;
            return SayOfPeak(isLower ? "peak.lower" : "peak.crest", peak);
        }

        if (peak.IsStillRising)
        {
            return SayOfPeak(isBrief ? "peak.rising_brief" : "peak.rising", peak);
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

        return teller.Say(IsSeenRising ? "peak.about_to_stop" : "peak.none");
    }

    /// <summary>A forecast begins one step ahead, so only the reading shows a crest at its first point.</summary>
    private bool Crests(Peak peak) =>
        peak.IsCrest || (!peak.IsStillRising && peak.Stage - flood.Present?.Stage > Peak.SameHeight);

    private string BandOf(Peak peak)
    {
        string Number(double stage) => Figures(units.Number(stage, decimals: isBrief ? 1 : 2));

        return teller.Say(
            isBrief ? "peak.band_brief" : "peak.band",
            ("height", $"{Number(peak.Stage)} {units.Symbol}"),
            ("low", Number(peak.Low)),
            ("high", Number(peak.High))
        );
    }

    private string? PeakDischarge()
    {
        Peak? peak = flood.Peak;
        if (isBrief || units.IsDischarge || peak?.Discharge is null)
        {
            return null;
        }

        string discharge = Figures(units.Flow(peak.Discharge.Value));
        bool riseIsExpected = (Crests(peak) || peak.IsStillRising) && !IsPeakOutrun;
        return riseIsExpected ? teller.Say("peak.discharge", ("discharge", discharge)) : null;
    }

    private string PresentReading()
    {
        if (flood.Present is not { } present)
        {
            return teller.Say("reading.none");
        }

        if (flood.Doubt is not null)
        {
            return SayOfReading(isBrief ? "reading.doubted_brief" : "reading.doubted", present);
        }

        if (flood.IsLate)
        {
            return SayOfReading("reading.last", present);
        }

        if (flood.UnconfirmedRise is { } jump)
        {
            string key = isBrief ? "reading.unconfirmed_brief" : "reading.unconfirmed";
            return teller.Say(key, Height(jump), ("before", Figures(units.Height(present.Stage))), Time(present.Time));
        }

        if (!isBrief)
        {
            return SayOfReading("reading.now", present);
        }

        return SayOfReading(teller.Now - present.Time > LongestNow ? "reading.last" : "reading.now_brief", present);
    }

    private string? CannotClear()
    {
        if (!flood.LacksData)
        {
            return null;
        }

        return teller.Say(isBrief ? "flood.cannot_clear_brief" : "flood.cannot_clear");
    }

    private string? RainAhead() =>
        isBrief ? RainAheadText.Brief(flood.Rain, teller) : RainAheadText.Of(flood.Rain, teller);

    private string? Degraded()
    {
        if (flood.Reasons.Count == 0)
        {
            return null;
        }

        if (isBrief)
        {
            return teller.Say("flood.degraded_brief");
        }

        IEnumerable<string> reasons = flood.Reasons.Select(new Retelling(teller).Reason);
        return teller.Say("flood.degraded", ("reasons", string.Join("; ", reasons)));
    }

    private string? Uncalibrated()
    {
        if (!flood.IsAboveCalibratedRange)
        {
            return null;
        }

        return teller.Say(isBrief ? "flood.uncalibrated_brief" : "flood.uncalibrated");
    }
}
