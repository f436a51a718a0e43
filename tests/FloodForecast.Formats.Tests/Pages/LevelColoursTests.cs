using FloodForecast.Formats.Pages;

namespace FloodForecast.Formats.Tests.Pages;

public class LevelColoursTests
{
    [Theory]
    [InlineData("warning danger", "Orange Red")]
    [InlineData("danger", "Red")]
    [InlineData("watch warning danger", "Yellow Orange Red")]
    [InlineData("action minor moderate major record", "Yellow Orange Red Purple Purple")]
    [InlineData("minor major, major", "Orange Red, Red")]
    [InlineData("b c, a b", "Red Purple, Orange Red")]
    [InlineData("a b, b a", "Orange Orange, Orange Orange")]
    [InlineData("Yellow red", "Yellow Red")]
    public void A_name_has_one_colour_at_every_gauge_and_a_higher_level_a_graver_one(string gauges, string expected)
    {
        string[][] ladders = [.. gauges.Split(", ").Select(gauge => gauge.Split(' '))];

        var colours = new LevelColours(ladders);

        IEnumerable<string> found = ladders.Select(ladder => string.Join(' ', ladder.Select(name => colours[name])));
        Assert.Equal(expected, string.Join(", ", found));
    }
}
