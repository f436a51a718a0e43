using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Wording;
using FloodForecast.Service.Web.Dashboard.Gauges;

namespace FloodForecast.Service.Web.Dashboard.Public;

/// <summary>Tells a resident of one gauge's river. It says that something is amiss, but never why.</summary>
internal sealed class PublicWords(GaugeStatus status, PublicFrame frame)
{
    /// <summary>A smaller rise is told as no rise, m.</summary>
    private const double LeastRise = 0.05;

    /// <summary>So is a rise of less than this share of a discharge.</summary>
    private const double LeastShareOfRise = 0.05;

    /// <summary>Null unless a fresh reading is believed.</summary>
    public PresentStage? Present => status.IsStageUnknown ? null : status.Evidence.Present;

    /// <summary>The highest level that the river is seen to be at, if any.</summary>
    public Level? Reached => status.Levels.LastOrDefault(level => Present?.Stage >= level.Stage);

    /// <summary>Whether the lack of an alert may be taken to mean that the river is low and will stay so.</summary>
    public bool CanReassure => Present is not null && status.CanReassure && !frame.HasStopped;

    private PhraseBook Phrases => frame.Phrases;

    private DisplayUnits Units => status.Gauge.Units;

    /// <summary>As in "What to do: Move cars uphill". Null if the agency has not said.</summary>
    public static string? Action(Level? level, PhraseBook phrases) =>
        level?.Action is null ? null : phrases.Say("public.action", ("action", level.Action));

    public string Height(double stage) => Phrases.Figures(Units.Height(stage));

    /// <summary>As in "warning 4.50 m".</summary>
    public string NameAndHeight(Level level) => $"{Phrases.LevelName(level.Name)} {Height(level.Stage)}";

    public string Time(Instant time) => Phrases.Time(time, status.Gauge.Zone, status.Evidence.Now);

    /// <summary>As in "rising, measured Mon 08:00 CEST". Empty if the river's stage is not known.</summary>
    public string TrendAndAge()
    {
        if (Present is null)
        {
            return "";
        }

        double? rise = Present.MeasuredRise(status.Gauge.Alerts);
        string phrase = rise switch
        {
            null => "public.measured",
            _ when TrendText.IsSteady(rise.Value, Present.Stage, Units) => "public.steady",
            > 0 => "public.rising",
            _ => "public.falling",
        };
        return Phrases.Say(phrase, ("time", Time(Present.Time)));
    }

    /// <summary>What is stale, doubted or missing. Null if nothing is.</summary>
    public string? Caution()
    {
        if (status.LastReading is not Reading last)
        {
            return Phrases.Say("public.never_read");
        }

        if (status.IsDoubted)
        {
            return Phrases.Say("public.doubted");
        }

        if (status.IsSilent)
        {
            return Phrases.Say("public.stale", ("time", Time(last.Time)), ("height", Height(last.Value)));
        }

        if (Present is null || status.Evidence.UnconfirmedRise is not null)
        {
            return Phrases.Say("public.unconfirmed", ("height", Height(last.Value)));
        }

        if (status.HasWeakForecast)
        {
            return Phrases.Say(status.Forecast is null ? "public.lacks_forecast" : "public.weak_forecast");
        }

        return null;
    }

    /// <summary>What the river is expected to do, a sentence at a time.</summary>
    public IEnumerable<string> Outlook()
    {
        // The badge is of the higher level that is expected, and must not hide water that has come.
        if (Reached is { } reached && status.Alert?.ExpectedFlood?.LevelStage > reached.Stage)
        {
            string name = Phrases.LevelName(reached.Name);
            yield return Phrases.Say("public.above", ("level", name), ("height", Height(reached.Stage)));
        }

        if (status.Alert is { ExpectedFlood: { Crossing: { } crossing } flood } alert && !flood.IsOutdated)
        {
            string phrase = flood.MayBeReached ? "public.may_be_reached" : "public.crossing";
            string height = Height(flood.LevelStage!.Value);
            string name = Phrases.LevelName(alert.Level);
            yield return Phrases.Say(phrase, ("level", name), ("height", height), ("time", Time(crossing)));
        }

        if (status.Reach is null)
        {
            yield return Phrases.Say("public.not_forecast");
        }
        else if (status.Forecast is { } forecast && Course(forecast) is { } course)
        {
            yield return course;
        }

        if (status.Forecast?.RainAhead == RainAhead.NoneAssumed)
        {
            yield return Phrases.Say("public.assumes_no_rain");
        }
    }

    /// <summary>Null for a forecast of no rise that is not to be relied on.</summary>
    private string? Course(Forecast forecast)
    {
        Peak peak = Peak.Of(forecast)!;
        if (!IsRise(Present?.Stage ?? forecast.Stages[0], peak.Stage))
        {
            bool isStillRising =
                Present?.MeasuredRise(status.Gauge.Alerts) is > 0 and double rise
                && !TrendText.IsSteady(rise, Present.Stage, Units);
            string phrase = isStillRising ? "public.near_crest" : "public.no_rise";
            return CanReassure ? Phrases.Say(phrase, ("time", Time(forecast.Points.Last().Time))) : null;
        }

        return Phrases.Say(
            peak.IsStillRising ? "public.still_rising" : "public.crest",
            ("height", Height(peak.Stage)),
            ("low", Height(peak.Low)),
            ("high", Height(peak.High)),
            ("time", Time(peak.Time))
        );
    }

    private bool IsRise(double from, double to) =>
        Units.IsDischarge
            ? EquivalentStage.Change(from, to) > LeastShareOfRise * Math.Abs(Units.Measured(from))
            : to - from >= LeastRise;
}
