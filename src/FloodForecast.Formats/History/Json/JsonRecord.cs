using System.Text.Json;

namespace FloodForecast.Formats.History.Json;

/// <summary>One item of a list, flattened into named cells.</summary>
internal sealed class JsonRecord(int line)
{
    /// <summary>Where it starts in its file, from 1.</summary>
    public int Line => line;

    public List<Cell> Cells { get; } = [];

    public JsonRecord WithTime(string time)
    {
        Cells.Add(new Cell("time", "time", time, ""));
        return this;
    }

    /// <summary>Adds values that are named by their places.</summary>
    /// <exception cref="FormatException">There are more values than names.</exception>
    public JsonRecord With(JsonElement[] values, ColumnNames names)
    {
        if (values.Length > names.Headings.Length)
        {
            throw new FormatException(
                $"a row on line {line} has {values.Length} values, and its list has {names.Headings.Length} columns"
            );
        }

        for (int i = 0; i < values.Length; i++)
        {
            Cells.Add(new Cell(names.Headings[i], names.Headings[i], values[i].Cell(), names.Units[i]));
        }

        return this;
    }

    /// <summary>Adds an object's members, at any depth.</summary>
    /// <param name="item">Of a GeoJSON feature, only the properties are taken.</param>
    /// <param name="namesFor">Gives the names of so many values in an array, or null if there are none.</param>
    public JsonRecord With(JsonElement item, Func<int, ColumnNames?> namesFor)
    {
        bool isFeature = item.TryGetProperty("properties", out JsonElement properties) && properties.IsObject();
        bool hasOwnTime = item.TryGetProperty("time", out _) || item.TryGetProperty("timestamp", out _);
        AddMembers(isFeature && !hasOwnTime ? properties : item, "", namesFor);
        return this;
    }

    /// <summary>Members such as <c>@id</c> and <c>@iot.selfLink</c> are addresses.</summary>
    private static bool IsAddress(string name) => name.Contains('@', StringComparison.Ordinal) && name != "@timestamp";

    private static bool IsLink(JsonElement item) =>
        item.TryGetProperty(JsonCells.IdMember, out _) && !item.TryGetProperty("value", out _);

    private static string Join(string prefix, string name) =>
        MemberNames.Bounded(prefix.Length == 0 ? name : $"{prefix}_{name}");

    /// <summary>Finds the name in an item such as <c>{"name": "level", "value": 1.25}</c>.</summary>
    private static string? NameOfValue(JsonElement item)
    {
        string[] routes = ["name", "parameter", "variable", "key", "type", "sensor", "channel", "id"];
        return item.Has("value")
            ? routes.Select(route => item.At(route)?.Cell()).FirstOrDefault(name => name is not null)
            : null;
    }

    private void AddMembers(JsonElement item, string prefix, Func<int, ColumnNames?> namesFor)
    {
        foreach (JsonProperty member in item.EnumerateObject())
        {
            string name = member.Name;
            if (!IsAddress(name) && !MemberNames.IsEnvelope(name))
            {
                AddMember(name, member.Value, prefix, namesFor);
            }
        }
    }

    private void AddMember(string name, JsonElement value, string prefix, Func<int, ColumnNames?> namesFor)
    {
        if (value.IsObject() && !IsLink(value))
        {
            bool isNamed = MemberNames.IsJustValue(name) || !MemberNames.IsFiller(name);
            AddMembers(value, isNamed ? Join(prefix, name) : prefix, namesFor);
        }
        else if (!value.IsArray() || !TryAddItems(name, value.Items(), namesFor))
        {
            string heading = name == "value" && prefix.Length > 0 ? prefix : Join(prefix, name);
            Cells.Add(new Cell(heading, name, value.Cell(), ""));
        }
    }

    private bool TryAddItems(string name, JsonElement[] items, Func<int, ColumnNames?> namesFor)
    {
        if (items.Length > 0 && items.All(item => NameOfValue(item) is not null))
        {
            foreach (JsonElement item in items)
            {
                AddNamedValue(item);
            }

            return true;
        }

        ColumnNames? names = MemberNames.IsFiller(name) ? namesFor(items.Length) : null;
        if (names is not null)
        {
            With(items, names);
        }

        return names is not null;
    }

    private void AddNamedValue(JsonElement item)
    {
        string name = NameOfValue(item) ?? "";
        string unit = (item.At("unit") ?? item.At("units"))?.Cell() ?? "";
        Cells.Add(new Cell(name, name, item.At("value")?.Cell() ?? "", unit));
        if (item.At("quality") is { } quality)
        {
            Cells.Add(new Cell($"{name}_quality", "quality", quality.Cell(), ""));
        }
    }

    /// <param name="Heading">The members that lead to it within the item, joined.</param>
    /// <param name="Member">The last of those.</param>
    /// <param name="Unit">Empty if none is stated with it.</param>
    public readonly record struct Cell(string Heading, string Member, string Text, string Unit);
}
