using System.Text.Json;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Json;

/// <summary>
/// Turns each shape that a list may have into records. A method gives null for a value of another shape.
/// </summary>
internal sealed class ListShapes(JsonText json)
{
    /// <summary>So many of a list's first items are looked at to see what it is.</summary>
    private const int SampleSize = 20;

    /// <summary>Whether an array of single values holds times.</summary>
    public static bool AreTimes(string name, JsonElement[] items)
    {
        string[] cells = [.. items.Take(SampleSize).Select(JsonCells.Cell).Where(cell => cell.Length > 0)];
        bool mayCount = name.Length == 0 || MemberNames.IsTime(name) || MemberNames.IsColumnList(name);
        return cells.Length > 0 && cells.All(mayCount ? JsonCells.IsTime : JsonCells.IsDate);
    }

    /// <summary><c>[{"time": "…", "level": 1.25}, …]</c></summary>
    public IEnumerable<JsonRecord> OfObjects(JsonScope list, JsonElement[] objects)
    {
        Func<int, ColumnNames?> namesFor = NamesNear(list);
        return objects.Select(item => Start(item).With(item, namesFor));
    }

    /// <summary><c>[["…", 1.25], …]</c>, under a row of headings or near a list of them.</summary>
    public IEnumerable<JsonRecord>? OfRows(JsonScope list, JsonElement[] rows)
    {
        ColumnNames? names = ColumnNames.In(rows[0]);
        bool isHeaded = names is not null && rows.Length > 1 && TimePlaceIn(rows[..1]) is null;
        JsonElement[] data = isHeaded ? rows[1..] : rows;
        if (TimePlaceIn(data) is not { } timePlace)
        {
            return null;
        }

        int width = data.Take(SampleSize).Max(row => row.GetArrayLength());
        ColumnNames columns = isHeaded && names is not null ? names : NamesWithTime(list, width, timePlace);
        return data.Select(row => Start(row).With(row.Items(), columns));
    }

    /// <summary><c>[["…", "…"], [1.25, 1.3]]</c>, with the times first.</summary>
    public IEnumerable<JsonRecord>? OfColumns(JsonScope list, JsonElement[] arrays)
    {
        bool isOneLength =
            arrays.Length > 1 && arrays.All(array => array.GetArrayLength() == arrays[0].GetArrayLength());
        if (!isOneLength || !AreTimes("", arrays[0].Items()) || TimePlaceIn(arrays[1..]) is not null)
        {
            return null;
        }

        return OfColumns(Array.ConvertAll(arrays, JsonValues.Items), NamesWithTime(list, arrays.Length, timePlace: 0));
    }

    /// <summary><c>{"time": ["…", "…"], "level": [1.25, 1.3]}</c></summary>
    /// <param name="columns">All of one length.</param>
    public IEnumerable<JsonRecord> OfColumns(JsonElement[][] columns, ColumnNames names) =>
        columns[0].Select((first, i) => Start(first).With(Array.ConvertAll(columns, column => column[i]), names));

    /// <summary><c>{"index": ["…", "…"], "data": [[1.25, 12.6], [1.3, 12.5]]}</c></summary>
    public IEnumerable<JsonRecord> OfTimedItems(JsonScope list, JsonElement[] times, JsonElement[] items)
    {
        Func<int, ColumnNames?> namesFor = NamesNear(list);
        return times.Zip(items, (time, item) => Timed(time.Cell(), item, namesFor));
    }

    /// <summary><c>{"2026-01-31T06:00Z": 1.25, …}</c>, in which a value may be an array or an object.</summary>
    public IEnumerable<JsonRecord>? OfTimesAsKeys(JsonScope list)
    {
        IEnumerable<JsonProperty> members = list.Value.EnumerateObject();
        if (!members.Any() || !members.Take(SampleSize).All(member => JsonCells.IsTime(member.Name)))
        {
            return null;
        }

        Func<int, ColumnNames?> namesFor = NamesNear(list);
        return members.Select(member => Timed(member.Name, member.Value, namesFor));
    }

    /// <summary>A date is surer than a number that could be a time.</summary>
    private static int? TimePlaceIn(JsonElement[] rows)
    {
        foreach (JsonElement row in rows.Take(SampleSize))
        {
            string[] cells = Array.ConvertAll(row.Items(), item => item.IsScalar() ? item.Cell() : "");
            int place = Array.FindIndex(cells, JsonCells.IsDate);
            place = place < 0 ? Array.FindIndex(cells, JsonCells.IsTimeInDigits) : place;
            if (place >= 0 && cells.Length > 1)
            {
                return place;
            }
        }

        return null;
    }

    /// <summary>A list of names may leave the time out.</summary>
    private static ColumnNames NamesWithTime(JsonScope list, int width, int timePlace) =>
        ColumnNames.Near(list, width)
        ?? (ColumnNames.Near(list, width - 1) ?? ColumnNames.Numbered(width - 1)).WithTimeAt(timePlace);

    private static Func<int, ColumnNames?> NamesNear(JsonScope list)
    {
        Dictionary<int, ColumnNames?> known = [];
        return count =>
            known.TryGetValue(count, out ColumnNames? names) ? names : known[count] = ColumnNames.Near(list, count);
    }

    private JsonRecord Timed(string time, JsonElement item, Func<int, ColumnNames?> namesFor)
    {
        JsonRecord record = Start(item).WithTime(CellText.Clean(time));
        if (item.IsObject())
        {
            return record.With(item, namesFor);
        }

        JsonElement[] values = item.IsArray() ? item.Items() : [item];
        return item.ValueKind == JsonValueKind.Null
            ? record
            : record.With(values, namesFor(values.Length) ?? ColumnNames.Numbered(values.Length));
    }

    private JsonRecord Start(JsonElement item) => new(json.LineOf(item));
}
