using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Wording;
using FloodForecast.Service.Web.Dashboard.Layout;
using FloodForecast.Service.Web.Dashboard.Overview;

namespace FloodForecast.Service.Web.Dashboard.Public;

/// <summary>The public page of all river gauges, the worst first.</summary>
/// <param name="Summary">A sentence or two on the whole network.</param>
internal sealed record PublicOverview(PublicFrame Frame, string Summary, IReadOnlyList<PublicGauge> Gauges)
{
    public static PublicOverview Read(PageSource source, PublicFrame frame, Ranking ranking)
    {
        SiteSettings settings = source.Settings;
        PublicGauge[] gauges =
        [
            .. ranking
                .Read(source)
                .Worst.Where(status => PublicGauge.IsShown(status.Gauge, settings))
                .Select(status => PublicGauge.Of(status, settings, frame))
                .OrderByDescending(gauge => gauge.State.IsFlood),
        ];
        return new PublicOverview(frame, string.Join(' ', Summarise(gauges, settings)), gauges);
    }

    private static IEnumerable<string> Summarise(PublicGauge[] gauges, SiteSettings settings)
    {
        PhraseBook phrases = settings.Phrases;
        int floods = gauges.Count(gauge => gauge.State.IsFlood);
        int unknown = gauges.Count(gauge => gauge.State.IsUnknown);
        if (floods > 0)
        {
            yield return phrases.Say("public.floods", ("count", $"{floods}"));
        }

        if (unknown > 0)
        {
            yield return phrases.Say("public.unknowns", ("count", $"{unknown}"));
        }

        if (floods + unknown == 0 && gauges.Any(gauge => gauge.State.Style == CardStyle.Calm))
        {
            yield return phrases.Say("public.calm");
        }

        if (settings.Gauges.Count > Ranking.MostGauges)
        {
            yield return phrases.Say("public.some_gauges", ("count", $"{gauges.Length}"));
        }
    }
}
