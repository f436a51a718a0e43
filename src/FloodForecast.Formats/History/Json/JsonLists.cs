using FloodForecast.Forecasting;

namespace FloodForecast.Formats.History.Json;

/// <summary>Reads all the lists of one file. Parts of one list are joined, and no two others share a name.</summary>
internal static class JsonLists
{
    /// <exception cref="InputException">A row cannot be read.</exception>
    public static Table Read(List<JsonList> found, HistorySource file)
    {
        JsonList[] lists = [.. found.GroupBy(IdentityOf).Select(Joined)];
        ListReader[] readers = Array.ConvertAll(lists, list => new ListReader(list, file, isAlone: lists.Length == 1));
        Dictionary<ListReader, Table> tables = readers.ToDictionary(reader => reader, reader => reader.Read(""));

        // A name tells rain from a length, so a series is read again under its new one.
        ListReader[] namesakes = Namesakes(tables);
        foreach ((ListReader reader, string qualifier) in namesakes.Zip(Qualifiers(namesakes)))
        {
            tables[reader] = reader.Read(qualifier);
        }

        foreach (string note in readers.SelectMany(reader => reader.Notes).Distinct())
        {
            file.Options.Note(note);
        }

        Table[] all = Array.ConvertAll(readers, reader => tables[reader]);
        return new Table(all.Length == 1 ? all[0].Format : "JSON lists", [.. all.SelectMany(table => table.Series)])
        {
            Times = all.SelectMany(table => table.Times),
        };
    }

    /// <summary>
    /// Batches and pages are parts of one list if they have one path, and all that is said of them is the same. Of
    /// which nothing is said, each item of an array is a list of its own.
    /// </summary>
    private static string IdentityOf(JsonList list)
    {
        return string.Join('\n', list.Scope.Outwards.Select(Identity));

        static string Identity(JsonScope scope)
        {
            string[] facts = [.. scope.Facts.Where(Identifies).Select(fact => $"{fact.Key}={fact.Text}")];
            bool isNamed = scope.Facts.Any(ListFacts.IsName);
            return $"{scope.Name}\t{(isNamed ? null : scope.Index)}\t{string.Join('\t', facts)}";
        }
    }

    private static bool Identifies(Fact fact) =>
        fact.Text.Length > 0 && !MemberNames.IsCount(fact.Name) && !JsonCells.IsDate(fact.Text) && !IsCountedTime(fact);

    private static bool IsCountedTime(Fact fact) =>
        MemberNames.IsTime(fact.Name) && JsonCells.IsTimeInDigits(fact.Text);

    private static JsonList Joined(IEnumerable<JsonList> parts) =>
        parts.First() with
        {
            Records = parts.SelectMany(part => part.Records),
        };

    private static ListReader[] Namesakes(Dictionary<ListReader, Table> tables)
    {
        IEnumerable<string> names = tables.Values.SelectMany(table => table.Series.Select(one => one.Name).Distinct());
        HashSet<string> shared =
        [
            .. names.CountBy(name => name).Where(name => name.Value > 1).Select(name => name.Key),
        ];
        return [.. tables.Keys.Where(reader => tables[reader].Series.Any(series => shared.Contains(series.Name)))];
    }

    /// <summary>Finds the first thing in which all the lists differ: a fact, their paths, or else their order.</summary>
    private static string[] Qualifiers(ListReader[] lists)
    {
        IEnumerable<Fact> facts = lists.Take(1).SelectMany(list => list.Facts.All).Where(Identifies);
        IEnumerable<string[]> candidates = facts
            .Select(fact =>
                Array.ConvertAll(lists, list => list.Facts.All.FirstOrDefault(one => one.Key == fact.Key)?.Text ?? "")
            )
            .Prepend(Array.ConvertAll(lists, list => string.Join('_', list.Scope.Steps)));
        return candidates.FirstOrDefault(texts => texts.Distinct().Count() == lists.Length)
            ?? [.. lists.Select((_, i) => $"{i + 1}")];
    }
}
