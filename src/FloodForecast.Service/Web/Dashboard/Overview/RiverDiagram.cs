using FloodForecast.Formats.Pages.Networks;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Web.Dashboard.Gauges;

namespace FloodForecast.Service.Web.Dashboard.Overview;

/// <summary>One river of the overview's diagram. A gauge that no reach joins to another is a river by itself.</summary>
/// <param name="Stops">The gauge of each of the drawing's rows, from the top.</param>
internal sealed record RiverDiagram(NetworkDrawing Drawing, IReadOnlyList<GaugeCard> Stops)
{
    /// <summary>Draws each of some gauges once. The river with the worst gauge comes first.</summary>
    public static RiverDiagram[] Of(IReadOnlyList<GaugeCard> worstFirst, SiteSettings settings)
    {
        Dictionary<string, GaugeCard> cards = worstFirst.ToDictionary(card => card.Gauge.Id);
        Dictionary<string, string> flowsTo = NextDownstream(cards, settings);
        ILookup<string, string> above = flowsTo.ToLookup(link => link.Value, link => link.Key);

        NetworkNode NodeOf(string id) => new(id, [.. above[id].Select(NodeOf)]);
        string MouthOf(string id) => flowsTo.TryGetValue(id, out string? next) ? MouthOf(next) : id;

        IEnumerable<string> mouths = worstFirst.Select(card => MouthOf(card.Gauge.Id)).Distinct();
        return
        [
            .. from mouth in mouths
            let drawing = new NetworkDrawing([NodeOf(mouth)])
            select new RiverDiagram(drawing, [.. drawing.Rows.Select(row => cards[row.Node.Name])]),
        ];
    }

    /// <summary>A gauge that feeds two reaches is joined to the first, since it can stand in only one place.</summary>
    private static Dictionary<string, string> NextDownstream(Dictionary<string, GaugeCard> drawn, SiteSettings settings)
    {
        IEnumerable<(string Upper, string Lower)> links =
            from reach in settings.Reaches
            from upper in reach.Upstream
            where drawn.ContainsKey(upper.Id) && drawn.ContainsKey(reach.Downstream.Id)
            select (upper.Id, reach.Downstream.Id);
        return links.DistinctBy(link => link.Upper).ToDictionary(link => link.Upper, link => link.Lower);
    }
}
