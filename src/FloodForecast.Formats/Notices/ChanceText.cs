using FloodForecast.Formats.Wording;

namespace FloodForecast.Formats.Notices;

/// <summary>A probability as people are told it. It is never 0% or 100%, which no forecast can promise.</summary>
internal static class ChanceText
{
    private const double LeastProbability = 0.01;
    private const double MostPercent = 99;

    /// <param name="probability">From 0 to 1.</param>
    /// <param name="isDegraded">A forecast that lacks an input cannot say that a flood is all but impossible.</param>
    /// <param name="phrases">Null for English.</param>
    public static string Of(double probability, bool isDegraded = false, PhraseBook? phrases = null)
    {
        phrases ??= PhraseBook.English;
        if (probability < LeastProbability)
        {
            return phrases.Say(isDegraded ? "chance.not_ruled_out" : "chance.slight");
        }

        double percent = Math.Min(MostPercent, Math.Round(100 * probability));
        return phrases.Say("chance.percent", ("percent", $"{percent}"));
    }
}
