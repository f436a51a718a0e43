using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Tests.Text;

public class LineProtocolTests
{
    [Fact]
    public void EscapesQuotesAndSuffixesAreUndone()
    {
        LineProtocolPoint point = LineProtocol.Parse("""my\ river,site=a\,b\=c h\ m=-1.5e1,n=3i,s="x, \"y\"",ok=T""");

        Assert.Equal("my river", point.Measurement);
        Assert.Equal([new("site", "a,b=c")], point.Tags);
        Assert.Equal([new("h m", "-1.5e1"), new("n", "3"), new("s", "x, \"y\""), new("ok", "true")], point.Fields);
        Assert.Null(point.Time);
    }

    [Theory]
    [InlineData("1773446400")]
    [InlineData("1773446400000")]
    [InlineData("1773446400000000")]
    [InlineData("1773446400000000000")]
    public void TheSizeOfATimestampGivesItsUnit(string count) =>
        Assert.Equal(Instant.FromUtc(2026, 3, 14, 0, 0), LineProtocol.Parse($"river level=1 {count}").Time);

    [Theory]
    [InlineData("level=1.25")]
    [InlineData("river level=1,25")]
    [InlineData("river level=high")]
    [InlineData("river level=1.5i")]
    [InlineData("river note=\"open")]
    [InlineData("river level=1 2026-03-14")]
    [InlineData("# river level=1")]
    public void OtherTextIsNoPoint(string line) => Assert.Null(LineProtocol.TryParse(line));
}
