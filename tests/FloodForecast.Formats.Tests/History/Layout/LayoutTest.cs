using FloodForecast.Formats.History;

namespace FloodForecast.Formats.Tests.History.Layout;

/// <summary>Lets a test write a table on one line, and say on another what it holds.</summary>
public abstract class LayoutTest : HistoryTest
{
    /// <summary>Reads text in which '¶' ends a line and '@' stands for the date 2024-03-14 and a space.</summary>
    private protected Table ReadBrief(string text) => Read(text.Replace('¶', '\n').Replace("@", "2024-03-14 "));

    /// <summary>Gives each series' name and values, as in <c>alder=1 2; birch=7 8</c>.</summary>
    private protected string ValuesIn(string text) =>
        string.Join(
            "; ",
            ReadBrief(text)
                .Series.Select(series =>
                    series.Fault ?? $"{series.Name}={string.Join(' ', series.Values.Select(one => one.Value))}"
                )
        );

    /// <summary>Gives the readings of the only series, as in <c>03-14 09:00=1, 03-15 09:00=2</c>.</summary>
    private protected string ReadingsIn(string text)
    {
        Series series = Assert.Single(ReadBrief(text).Series);
        Assert.Null(series.Fault);
        return string.Join(", ", series.Values.Select(one => $"{one.Time:MM-dd HH:mm}={one.Value}"));
    }

    /// <summary>Joins what is written for each number of a range.</summary>
    private protected static string Each(int first, int last, Func<int, string> write, string between = ",") =>
        string.Join(between, Enumerable.Range(first, last - first + 1).Select(write));

    private protected void AssertNoted(string words) => Assert.Contains(Notes, note => note.Contains(words));
}
