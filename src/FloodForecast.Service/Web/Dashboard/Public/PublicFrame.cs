using FloodForecast.Formats.Wording;
using FloodForecast.Service.Web.Dashboard.Layout;

namespace FloodForecast.Service.Web.Dashboard.Public;

/// <summary>What every public page shows around its own content.</summary>
/// <param name="HasStopped">Forecasting has stopped, so that the lack of an alert shows nothing.</param>
/// <param name="Credits">The lines that the providers of its data ask for, in their own words.</param>
/// <param name="AsOf">When the page was drawn.</param>
internal sealed record PublicFrame(PhraseBook Phrases, bool HasStopped, IReadOnlyList<string> Credits, string AsOf)
{
    public static PublicFrame Of(PageSource source, bool hasStopped)
    {
        PhraseBook phrases = source.Settings.Phrases;
        string asOf = phrases.Date(source.Now, source.Settings.Zone);
        return new PublicFrame(phrases, hasStopped, source.Settings.Sources.Credits, asOf);
    }
}
