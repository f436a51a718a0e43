using FloodForecast.Forecasting;

namespace FloodForecast.Formats.History.Json;

/// <summary>Reads all the lists of one file. Parts of one list are joined, and no two others share a name.</summary>
internal static class JsonLists
{
    private const int MostSeries = 50_000;

    /// <exception cref="InputException">A row cannot be read.</exception>
    public static Table Read(List<JsonList> found, HistorySource file)
    {
        var identities = new Identities();
        JsonList[] lists = [.. found.GroupBy(list => identities.Of(list.Scope)).Select(Joined)];
        ListReader[] readers = Array.ConvertAll(lists, list => new ListReader(list, file, isAlone: lists.Length == 1));
        Dictionary<ListReader, Table> tables = ReadEach(readers);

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

    private static Dictionary<ListReader, Table> ReadEach(ListReader[] readers)
    {
        Dictionary<ListReader, Table> tables = [];
        int seriesCount = 0;
        foreach (ListReader reader in readers)
        {
            tables[reader] = reader.Read(qualifier: "");
            seriesCount += tables[reader].Series.Count;
            if (seriesCount > MostSeries)
            {
                throw new FormatException($"it has more than {MostSeries} series");
            }
        }

        return tables;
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

    /// <summary>
    /// Finds the first thing in which all the lists differ: a fact, their paths, or else their order.
    /// </summary>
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

    /// <summary>
    /// Numbers places so that the parts of one list, such as batches or pages, have one number. They have one path, and
    /// all that is said of them is the same. Items of an array that have no names are each a list of their own.
    /// </summary>
    private sealed class Identities
    {
        private readonly Dictionary<JsonScope, int> _byScope = [];
        private readonly Dictionary<string, int> _byText = [];

        public int Of(JsonScope scope)
        {
            if (_byScope.TryGetValue(scope, out int known))
            {
                return known;
            }

            string text = Describe(scope);
            _byText.TryAdd(text, _byText.Count);
            return _byScope[scope] = _byText[text];
        }

        private string Describe(JsonScope scope)
        {
            int? parent = scope.Parent is null ? null : Of(scope.Parent);
            int? index = scope.Facts.Any(ListFacts.IsName) ? null : scope.Index;
            IEnumerable<string> facts = scope.Facts.Where(Identifies).Select(fact => $"{fact.Key}={fact.Text}");
            return string.Join('\n', [$"{parent}", scope.Name, $"{index}", .. facts]);
        }
    }
}
