using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Formats.History.Tables;

/// <summary>Gathers the several tables of one file, and keeps their series from being taken for one another.</summary>
internal sealed class TableGroup
{
    private readonly List<Member> _members = [];

    public int Count => _members.Count;

    /// <param name="name">What its titles call it. Empty if nothing does.</param>
    /// <param name="place">Where it is, such as "table 2", which serves if it needs a name and has none.</param>
    public void Add(Table table, string name, string place) => _members.Add(new Member(table, name, place));

    /// <summary>
    /// Series of one name are led by their tables' names. With no such names they are left to be joined, as the parts
    /// of one record, unless they cover the same time with other readings.
    /// </summary>
    public Table AsOne(string? format = null)
    {
        ILookup<string, Series> namesakes = _members
            .SelectMany(member => member.Table.Series)
            .ToLookup(series => series.Name);
        HashSet<string> rivals = [.. namesakes.Where(AreRivals).Select(group => group.Key)];
        IEnumerable<Series> all = _members.SelectMany(member =>
            member.Table.Series.Select(series => Named(series, member))
        );
        return new Table(format ?? _members[0].Table.Format, [.. all])
        {
            Times = _members.SelectMany(member => member.Table.Times),
        };

        Series Named(Series series, Member member)
        {
            bool isShared = namesakes[series.Name].Skip(1).Any();
            string prefix = member.Name.Length == 0 && rivals.Contains(series.Name) ? member.Place : member.Name;
            string name = isShared && prefix.Length > 0 ? $"{prefix}_{series.Name}" : series.Name;
            return series with { Name = name, Description = $"{member.Name} {series.Description}".Trim() };
        }
    }

    private static bool AreRivals(IEnumerable<Series> namesakes)
    {
        Reading[][] parts =
        [
            .. namesakes
                .Select(series => series.Values)
                .Where(values => values.Length > 0)
                .OrderBy(values => values[0].Time),
        ];
        return parts.Zip(parts.Skip(1)).Any(pair => Differ(pair.First, pair.Second));
    }

    /// <summary>Two downloads of one logger overlap too, but there they have the same readings.</summary>
    private static bool Differ(Reading[] earlier, Reading[] later)
    {
        Reading[] overlap = [.. later.TakeWhile(reading => reading.Time <= earlier[^1].Time)];
        if (overlap.Length == 0 || overlap[0].Time == earlier[^1].Time)
        {
            return false;
        }

        bool fillsGap = !earlier.Any(reading => reading.Time >= later[0].Time && reading.Time <= later[^1].Time);
        return !fillsGap && 2 * overlap.Intersect(earlier).Count() < overlap.Length;
    }

    private sealed record Member(Table Table, string Name, string Place);
}
