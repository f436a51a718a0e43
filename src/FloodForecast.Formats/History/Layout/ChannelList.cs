using System.Text.RegularExpressions;

namespace FloodForecast.Formats.History.Layout;

/// <summary>
/// Makes headings for a logger's file that has none, but lists its channels above a <c>[Data]</c> line, each as a
/// section such as <c>[Channel 1]</c> with its name and its unit.
/// </summary>
internal static partial class ChannelList
{
    /// <summary>A count of the rows may come between the <c>[Data]</c> line and the rows.</summary>
    private const int MostRowsFromDataLine = 2;

    /// <returns>Null unless there is a channel for each cell after the time.</returns>
    public static TableHeader? HeaderOf(Row[] above, Row data)
    {
        Row[] justAbove = [.. above.TakeLast(MostRowsFromDataLine)];
        bool hasDataLine = justAbove.Any(row => row.Text.Equals("[Data]", StringComparison.OrdinalIgnoreCase));
        if (!hasDataLine || above[^1].FilledCellCount > 1)
        {
            return null;
        }

        Channel[] channels = ChannelsIn(above);
        int timeCells = ClockColumn.HoldsClock(data[1]) ? 2 : 1;
        if (channels.Length != data.Cells.Length - timeCells)
        {
            return null;
        }

        string[] overTime = [.. Enumerable.Repeat("", timeCells)];
        return new TableHeader(
            [.. overTime, .. channels.Select(channel => channel.Name)],
            [.. overTime, .. channels.Select(channel => channel.Unit)],
            Rows: []
        );
    }

    /// <summary>A channel may be listed twice. What is said of it later holds.</summary>
    private static Channel[] ChannelsIn(Row[] rows)
    {
        SortedDictionary<int, Channel> channels = [];
        int? number = null;
        foreach (string line in rows.Select(row => row.Text))
        {
            if (line.StartsWith('['))
            {
                number = int.TryParse(Section().Match(line).Groups["number"].Value, out int found) ? found : null;
            }
            else if (number is { } current)
            {
                channels[current] = WithSetting(
                    channels.GetValueOrDefault(current, new($"channel {current}", "")),
                    line
                );
            }
        }

        return [.. channels.Values];
    }

    private static Channel WithSetting(Channel channel, string line)
    {
        string[] parts = line.Split('=', 2, StringSplitOptions.TrimEntries);
        if (parts.Length < 2 || parts[1].Length == 0)
        {
            return channel;
        }

        return parts[0].ToLowerInvariant() switch
        {
            "identification" or "name" or "parameter" => channel with { Name = parts[1] },
            "unit" or "units" => channel with { Unit = parts[1] },

            // Older files state the unit only after the level that the channel is measured from.
            "reference" or "reference level" when channel.Unit.Length == 0 => channel with
            {
                Unit = UnitAfterNumber().Match(parts[1]).Groups["unit"].Value,
            },
            _ => channel,
        };
    }

    [GeneratedRegex(@"^\[channel ?(?<number>[0-9]{1,3})\b", RegexOptions.IgnoreCase)]
    private static partial Regex Section();

    [GeneratedRegex(@"^[-0-9.,]+\s+(?<unit>.+)$")]
    private static partial Regex UnitAfterNumber();

    private sealed record Channel(string Name, string Unit);
}
