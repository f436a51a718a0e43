using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Pages;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Wording;
using FloodForecast.Service.Web.Dashboard.Gauges;
using FloodForecast.Service.Web.Dashboard.Layout;

namespace FloodForecast.Service.Web.Dashboard.Public;

/// <summary>How a gauge or one of its levels stands, in a colour, a sign and a few words.</summary>
/// <param name="Style">One of <see cref="CardStyle"/>, or the style of a level.</param>
internal sealed record PublicState(string Style, string Badge)
{
    /// <summary>A flood is warned of, or has come.</summary>
    public bool IsFlood { get; private init; }

    /// <summary>Too little is known to say that there will be no flood.</summary>
    public bool IsUnknown { get; private init; }

    public static PublicState Reached(Level level, SiteSettings settings) =>
        OfLevel("public.reached", LevelLook.Of(settings, level.Name, isReached: true), settings.Phrases);

    private static PublicState Expected(string level, SiteSettings settings) =>
        OfLevel("public.expected", LevelLook.Of(settings, level, isReached: false), settings.Phrases);

    /// <summary>For a gauge whose river is not seen to be at its alert's level, or at any if it has no alert.</summary>
    public static PublicState ByAlert(GaugeStatus status, PublicWords words, SiteSettings settings) =>
        status.Alert is null ? WithoutAlert(status, words, settings.Phrases) : Alerted(status.Alert, settings);

    private static PublicState Alerted(Alert alert, SiteSettings settings)
    {
        if (alert.Level == Alert.RapidRise)
        {
            return OfLevel("public.rapid_rise", LevelLook.Of(settings, alert), settings.Phrases);
        }

        // An alert outlasts its flood by some hours, and a lost gauge for good.
        return alert.ExpectedFlood is { Crossing: not null, IsOutdated: false, MayBeReached: false }
            ? Expected(alert.Level, settings)
            : OfLevel("public.in_force", LevelLook.Of(settings, alert.Level, isReached: false), settings.Phrases);
    }

    private static PublicState WithoutAlert(GaugeStatus status, PublicWords words, PhraseBook phrases)
    {
        if (!words.CanReassure || status.Evidence.UnconfirmedRise is not null)
        {
            string badge = words.Present is null
                ? $"✕ {phrases.Say("public.unknown")}"
                : $"? {phrases.Say("public.uncertain")}";
            return new PublicState(CardStyle.Unsure, badge) { IsUnknown = true };
        }

        return status.Gauge.IsWatched
            ? new PublicState(CardStyle.Calm, $"✓ {phrases.Say("public.no_warning")}")
            : new PublicState(CardStyle.Unsure, phrases.Say("public.unwatched"));
    }

    private static PublicState OfLevel(string phrase, LevelLook look, PhraseBook phrases) =>
        new(look.Style, $"{look.Sign} {phrases.Say(phrase, ("level", phrases.LevelName(look.Name)))}")
        {
            IsFlood = true,
        };
}
