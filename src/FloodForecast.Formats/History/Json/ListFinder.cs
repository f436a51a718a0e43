using System.Text.Json;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Json;

/// <summary>
/// Walks a JSON file once, to find every list of times and values, and the paths of what is no such list.
/// </summary>
internal sealed class ListFinder
{
    private const int MostLists = 50_000;

    /// <summary>So many paths of each kind are kept, to show to the user.</summary>
    private const int MostPaths = 20;

    private readonly JsonText _json;
    private readonly ListShapes _shapes;

    /// <exception cref="FormatException">There are too many lists, or one of them is ragged.</exception>
    public ListFinder(JsonText json)
    {
        _json = json;
        _shapes = new ListShapes(json);
        var root = new JsonScope(json.Root);
        Visit(root, timesAbove: null, isInRow: false);
        if (Lists.Count == 0 && IsOneMessage(root))
        {
            LoneReadings.Clear();
            Add(new JsonList(new JsonScope(default), _shapes.OfObjects(root, [root.Value])) { IsPlain = true });
        }
    }

    public List<JsonList> Lists { get; } = [];

    public HashSet<string> Empty { get; } = [];

    public HashSet<string> Untimed { get; } = [];

    public HashSet<string> LoneReadings { get; } = [];

    /// <summary>How many items were passed over for being of another kind than the rest of their list.</summary>
    public int OddItemCount { get; private set; }

    private static void Remember(HashSet<string> paths, JsonScope scope)
    {
        if (paths.Count < MostPaths)
        {
            paths.Add(scope.Path);
        }
    }

    private static bool HoldsNumbers(JsonElement[] items) =>
        items.Select(JsonCells.Cell).FirstOrDefault(cell => !NumberCell.IsMissing(cell)) is not { } first
        || NumberCell.ValueOf(first) is not null;

    /// <summary>Whether an object has a time and a number of its own.</summary>
    private static bool IsReading(JsonElement item) =>
        item.EnumerateObject().Any(member => member.Value.ValueKind == JsonValueKind.Number && !IsTime(member))
        && item.EnumerateObject().Any(IsTime);

    private static bool IsTime(JsonProperty member) =>
        member.Value.IsScalar()
        && MemberNames.IsTime(member.Name)
        && !MemberNames.IsLifetime(member.Name)
        && JsonCells.IsTime(member.Value.Cell());

    /// <summary>JSON lines may have one line. A reply with an empty list is dated too, and is no reading.</summary>
    private bool IsOneMessage(JsonScope root) =>
        root.Value.IsObject() && IsReading(root.Value) && Empty.Count + Untimed.Count == 0;

    /// <param name="timesAbove">
    /// The nearest array of times in the objects around it, which its arrays may share.
    /// </param>
    /// <param name="isInRow">Whether it is part of a row, so that it is read or named as a column.</param>
    private void Visit(JsonScope scope, JsonElement[]? timesAbove, bool isInRow)
    {
        if (scope.Value.Sequence() is { } items)
        {
            VisitSequence(scope, items, timesAbove, isInRow);
        }
        else if (scope.Value.IsObject())
        {
            VisitObject(scope, timesAbove, isInRow);
        }
    }

    private void VisitObject(JsonScope scope, JsonElement[]? timesAbove, bool isInRow)
    {
        if (_shapes.OfTimesAsKeys(scope) is { } records && Add(new JsonList(scope, records)))
        {
            return;
        }

        JsonScope[] members =
        [
            .. scope
                .Value.EnumerateObject()
                .Where(member => !member.Value.IsScalar() && !MemberNames.IsEnvelope(member.Name))
                .Select(scope.Member),
        ];
        ParallelArrays? arrays = ParallelArrays.Among(members, timesAbove);
        bool areArraysRead =
            arrays is { HaveValues: true } && Add(new JsonList(scope, _shapes.OfColumns(arrays.Columns, arrays.Names)));
        int listsBefore = Lists.Count;
        foreach (JsonScope member in members.Except(arrays?.Members(areArraysRead) ?? []))
        {
            Visit(member, arrays?.Times ?? timesAbove, isInRow);
        }

        if (!isInRow && !areArraysRead && Lists.Count == listsBefore && IsReading(scope.Value))
        {
            Remember(LoneReadings, scope);
        }
    }

    private void VisitSequence(JsonScope scope, JsonElement[] items, JsonElement[]? timesAbove, bool isInRow)
    {
        JsonElement[] objects = Array.FindAll(items, JsonCells.IsObject);
        JsonElement[] arrays = Array.FindAll(items, JsonCells.IsArray);
        bool isRead =
            objects.Length > arrays.Length
                ? TryObjects(scope, objects, timesAbove)
                : arrays.Length > 0 && TryArrays(scope, arrays, timesAbove);
        int filledCount = items.Count(item => item.ValueKind != JsonValueKind.Null);
        OddItemCount += isRead ? filledCount - Math.Max(objects.Length, arrays.Length) : 0;

        bool isDescription = MemberNames.IsColumnList(scope.Name) || MemberNames.IsMetadata(scope.Name);
        if (!isRead && !isInRow && !isDescription && (objects.Length + arrays.Length > 0 || HoldsNumbers(items)))
        {
            Remember(items.Length == 0 ? Empty : Untimed, scope);
        }
    }

    /// <summary>The objects may be readings, or hold lists of them, or be messages that do both.</summary>
    private bool TryObjects(JsonScope scope, JsonElement[] objects, JsonElement[]? timesAbove)
    {
        bool isNamedOnce = NamesItsSeriesOnce(objects);
        var own = new JsonList(isNamedOnce ? scope.DescribedBy(objects[0]) : scope, _shapes.OfObjects(scope, objects))
        {
            IsPlain = scope.Parent?.Parent is null && !isNamedOnce,
            IsDescribedByFirstRow = isNamedOnce,
        };
        bool areReadings = RecordColumns.AreReadings(own.Records);
        bool holdLists = VisitItems(scope, objects, timesAbove, isInRow: areReadings);
        bool areMessages = IsFilesLines(scope) && objects.Any(IsReading);
        return (areReadings && (!holdLists || areMessages) && Add(own)) || holdLists;
    }

    private bool TryArrays(JsonScope scope, JsonElement[] arrays, JsonElement[]? timesAbove)
    {
        if (arrays.Any(array => array.EnumerateArray().FirstOrDefault() is var first && !first.IsScalar()))
        {
            return VisitItems(scope, arrays, timesAbove, isInRow: false);
        }

        IEnumerable<JsonRecord>? records = _shapes.OfColumns(scope, arrays) ?? _shapes.OfRows(scope, arrays);
        if (records is null && timesAbove?.Length == arrays.Length)
        {
            records = _shapes.OfTimedItems(scope, timesAbove, arrays);
        }

        return records is not null && Add(new JsonList(scope, records));
    }

    /// <summary>Whether the first row alone has the station, as Home Assistant's short history does.</summary>
    private static bool NamesItsSeriesOnce(JsonElement[] objects)
    {
        return objects.Length > 1 && HasStation(objects[0]) && !objects.Skip(1).Any(HasStation);

        static bool HasStation(JsonElement item) =>
            item.EnumerateObject().Any(member => ListFacts.NamesStation(member.Name));
    }

    /// <returns>Whether any of them holds a list.</returns>
    private bool VisitItems(JsonScope scope, JsonElement[] items, JsonElement[]? timesAbove, bool isInRow)
    {
        int listsBefore = Lists.Count;
        foreach ((int index, JsonElement item) in items.Index())
        {
            if (item.IsArray() || item.EnumerateObject().Any(member => !member.Value.IsScalar()))
            {
                Visit(scope.Item(item, IsFilesLines(scope) ? null : index), timesAbove, isInRow);
            }
        }

        return Lists.Count > listsBefore;
    }

    private bool IsFilesLines(JsonScope scope) => _json.IsLines && scope.Parent is null;

    /// <returns>False if it is not a list of readings after all.</returns>
    private bool Add(JsonList list)
    {
        if (!RecordColumns.AreReadings(list.Records))
        {
            return false;
        }

        Lists.Add(list);
        return Lists.Count <= MostLists ? true : throw new FormatException($"it has more than {MostLists} lists");
    }
}
