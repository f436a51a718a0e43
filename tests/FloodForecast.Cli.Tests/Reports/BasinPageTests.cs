using FloodForecast.Cli.Reports.Basins;
using FloodForecast.Formats.Pages;
using FloodForecast.Formats.Pages.Networks;

namespace FloodForecast.Cli.Tests.Reports;

public sealed class BasinPageTests
{
    private const int Gauges = 50;

    [Fact]
    public void Fifty_gauges_each_have_a_row_below_those_that_feed_them_and_names_stay_text()
    {
        var random = new Random(3);
        int[] outlets = [.. Enumerable.Range(0, Gauges).Select(gauge => gauge - 1 - random.Next(Math.Min(gauge, 5)))];
        NetworkNode NodeOf(int gauge) =>
            new($"<b>gauge-{gauge}", [.. Enumerable.Range(0, Gauges).Where(up => outlets[up] == gauge).Select(NodeOf)])
            {
                Link = "to the next in 3h10m, sure, 99%",
                IsLinkDoubtful = gauge % 7 == 0,
                Inputs = gauge % 2 == 0 ? "rain at hill-rain" : "",
                IsForecast = gauge % 5 > 0,
                Lead = "useful to 6h, 24h with the rain known",
                UsefulLead = Duration.FromHours(gauge % 5 * 3),
                LeadWithRainKnown = Duration.FromHours(gauge % 5 * 6),
            };
        NetworkNode[] mouths = [NodeOf(0)];

        var drawing = new NetworkDrawing(mouths);
        string page = ViewRenderer.Render<BasinPageView>(new BasinPage("", mouths, [], []));

        Dictionary<string, int> tops = drawing.Rows.ToDictionary(row => row.Node.Name, row => row.Y);
        Assert.Equal(Gauges, tops.Values.Distinct().Count());
        Assert.All(drawing.Rows, row => Assert.All(row.Node.Above, above => Assert.True(tops[above.Name] < row.Y)));
        Assert.Contains("&lt;b&gt;gauge-49", page);
        Assert.DoesNotContain("<b>", page);
    }
}
