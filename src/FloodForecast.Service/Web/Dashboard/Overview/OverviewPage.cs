using FloodForecast.Forecasting.Basin;
using FloodForecast.Service.Web.Dashboard.Gauges;
using FloodForecast.Service.Web.Dashboard.Layout;

namespace FloodForecast.Service.Web.Dashboard.Overview;

/// <summary>A page of gauges' cards, the worst first: those of the whole network, or those a search found.</summary>
/// <param name="Title">For the browser's tab.</param>
/// <param name="Footnote">Says that some gauges are left out, or is null.</param>
internal sealed record OverviewPage(
    PageFrame Frame,
    string Title,
    string Heading,
    IReadOnlyList<GaugeCard> Cards,
    string? Footnote
)
{
    private const int MostCards = Ranking.MostGauges;

    /// <summary>Null unless the gauges have positions.</summary>
    public GaugeMap? Map { get; private init; }

    /// <summary>The diagram that stands in for a map. It is empty for a search, and for a single gauge.</summary>
    public IReadOnlyList<RiverDiagram> Rivers { get; private init; } = [];

    public static OverviewPage OfWorst(PageSource source, PageFrame frame, Ranking ranking)
    {
        NetworkStatus network = ranking.Read(source);
        string headline = AlertsInWords(network.AlertCount) + network.BlindSpots.InWords();
        int gaugeCount = source.Settings.Gauges.Count;
        string? footnote = gaugeCount > MostCards ? $"These are the worst {MostCards} of {gaugeCount} gauges." : null;
        GaugeCard[] cards = [.. network.Worst.Select(GaugeCard.Of)];
        var map = GaugeMap.Of(cards, source.Settings);
        return new OverviewPage(frame, headline, headline, cards, footnote)
        {
            Map = map,
            Rivers = map is null && cards.Length > 1 ? RiverDiagram.Of(cards, source.Settings) : [],
        };
    }

    /// <param name="sought">Any part of a gauge's name or id, in any case.</param>
    public static OverviewPage OfSearch(PageSource source, PageFrame frame, string sought)
    {
        Gauge[] found = [.. source.Settings.Gauges.Where(gauge => Matches(gauge, sought))];
        string heading = $"{found.Length} found for “{sought}”";
        if (found.Length > MostCards)
        {
            heading += $", of which these are the first {MostCards}";
        }

        GaugeStatus[] shown = GaugeStatus.ReadWorstFirst(source, found.Take(MostCards));
        return new OverviewPage(frame, sought, heading, [.. shown.Select(GaugeCard.Of)], Footnote: null);
    }

    private static bool Matches(Gauge gauge, string sought) =>
        gauge.Name.Contains(sought, StringComparison.OrdinalIgnoreCase)
        || gauge.Id.Contains(sought, StringComparison.OrdinalIgnoreCase);

    private static string AlertsInWords(int count) =>
        count switch
        {
            0 => "No flood alert",
            1 => "1 flood alert",
            _ => $"{count} flood alerts",
        };
}
