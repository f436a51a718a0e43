using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Formats.Pages;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Wording;
using FloodForecast.Service.Web.Dashboard.Gauges;

namespace FloodForecast.Service.Web.Dashboard.Public;

/// <summary>One of a gauge's levels, and what it means to a resident.</summary>
/// <param name="Style">The class of its colour.</param>
/// <param name="Chance">Whether the river is there or may get there, in a few words.</param>
internal sealed record PublicLevel(string Style, string Title, string Chance, string? Impact, string? Action)
{
    private const double LeastLikely = 0.5;
    private const double LeastPossible = 0.1;

    public static PublicLevel Of(Level level, GaugeStatus status, PublicWords words, SiteSettings settings)
    {
        PhraseBook phrases = settings.Phrases;
        return new PublicLevel(
            LevelLook.StyleOf(LevelLook.Of(settings, level.Name, isReached: false).Colour),
            words.NameAndHeight(level),
            ChanceOf(level, status, words, phrases),
            level.Impact,
            PublicWords.Action(level, phrases)
        );
    }

    private static string ChanceOf(Level level, GaugeStatus status, PublicWords words, PhraseBook phrases)
    {
        if (words.Present?.Stage >= level.Stage)
        {
            return phrases.Say("public.level_reached");
        }

        if (status.Reach is null && words.CanReassure)
        {
            return "";
        }

        Forecast? forecast = status.Forecast;
        if (words.Present is null && forecast?.Stages[0] >= level.Stage)
        {
            return phrases.Say("public.level_may_be_reached");
        }

        double chance = forecast?.ChanceOfCrossing(level.Stage) ?? 0;
        if (forecast is null || (chance < LeastPossible && !words.CanReassure))
        {
            return phrases.Say("public.level_unknown");
        }

        string phrase = chance switch
        {
            >= LeastLikely => "public.level_likely",
            >= LeastPossible => "public.level_possible",
            _ => "public.level_unlikely",
        };
        return phrases.Say(phrase, ("time", words.Time(forecast.Points.Last().Time)));
    }
}
