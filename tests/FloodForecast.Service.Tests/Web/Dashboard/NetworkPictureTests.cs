using System.Text.RegularExpressions;
using FloodForecast.Forecasting.Alerts;
using FloodForecast.Service.Storage.Alerts;
using FloodForecast.Service.Tests.Pipeline;
using static FloodForecast.Testing.InventedRiver;

namespace FloodForecast.Service.Tests.Web.Dashboard;

/// <summary>The overview's diagram and map.</summary>
public sealed class NetworkPictureTests
{
    [Fact]
    public void The_river_with_an_alert_is_drawn_first_from_its_source_and_below_the_alerts_card()
    {
        string Reach(string upper, string lower) =>
            $"{upper}-{lower}: {{ upstream: [{upper}], downstream: {lower}, horizon: 6h, channel: {Channel} }}";
        using var rig = new Rig(
            At(0),
            $$"""
            gauges: { lone: {}, mouth: {}, town: { levels: { warning: 4 } }, source: {}, canal: {} }
            reaches: { {{Reach("source", "town")}}, {{Reach("town", "mouth")}}, {{Reach("town", "canal")}} }
            """
        );
        rig.Store.Write(database => database.SaveAlert("town", new Alert("town-1", "town", "warning", At(0))));

        string html = rig.Overview();

        Assert.Equal(["source", "town", "mouth", "lone", "canal"], Found(html, "id=\"stop-(.*?)\""));
        Assert.Contains("warning", Found(html, "class=\"state\">(.*?)<")[1]);
        Assert.Matches("(?s)Acknowledge</button>.*class=\"rivers\"", html);
    }

    [Fact]
    public void A_map_has_north_at_the_top_and_keeps_neighbours_across_the_date_line_in_order()
    {
        using var rig = new Rig(
            At(0),
            "gauges: { nw: { latitude: -16, longitude: 179.9 }, se: { latitude: -16.1, longitude: -179.9 } }"
        );

        int[][] marks = [.. MarksOf(rig.Overview()).Select(mark => Array.ConvertAll(mark.Split(' '), int.Parse))];

        Assert.True(marks[0][0] < marks[1][0] && marks[0][1] < marks[1][1]);
    }

    [Fact]
    public void No_mark_covers_another_among_40_crowded_gauges_and_the_worst_comes_first()
    {
        var random = new Random(1);
        IEnumerable<string> gauges = Enumerable
            .Range(0, 40)
            .Select(i => $"g{i}: {{ latitude: 5{random.Next(2)}, longitude: {random.Next(3)} }}");
        using var rig = new Rig(At(0), $"gauges: {{ {string.Join(", ", gauges)} }}");
        rig.Store.Write(database => database.SaveAlert("g25", new Alert("g25-1", "g25", "warning", At(0))));

        string html = rig.Overview();

        Assert.Equal(40, MarksOf(html).Distinct().Count());
        Assert.Equal("g25", Found(html, "id=\"stop-(.*?)\"")[0]);
    }

    [Fact]
    public void A_river_gauge_with_no_position_is_not_left_off_a_map()
    {
        using var rig = new Rig(
            At(0),
            "gauges: { a: { latitude: 1, longitude: 1 }, b: { latitude: 2, longitude: 2 }, c: {} }"
        );

        Assert.Equal(["a", "b", "c"], Found(rig.Overview(), "id=\"stop-(.*?)\""));
    }

    private static string[] MarksOf(string html) => Found(html, "(?s)id=\"stop-.*?translate\\((.*?)\\)");

    private static string[] Found(string html, string pattern) =>
        [.. Regex.Matches(html, pattern).Select(match => match.Groups[1].Value)];
}
