using System.Text.Json;

namespace FloodForecast.Formats.History.Json;

/// <summary>The headings of values that are told apart only by their places in an array.</summary>
/// <param name="Units">By place. An empty one is not stated.</param>
internal sealed record ColumnNames(string[] Headings, string[] Units)
{
    private const int MostNames = 2000;

    private static readonly string[] NameRoutes = ["name", "label", "text", "title", "id", "key"];
    private static readonly string[] UnitRoutes = ["units", "unit", "uom", "config.unit"];

    /// <summary>Finds the nearest list of so many names, such as <c>"columns": "Timestamp,Value"</c>.</summary>
    public static ColumnNames? Near(JsonScope list, int count)
    {
        foreach (JsonScope scope in list.Outwards)
        {
            if (Array.Find(scope.Facts, fact => fact.Columns?.Headings.Length == count)?.Columns is { } found)
            {
                return found.WithUnitsIn(scope);
            }
        }

        return null;
    }

    /// <summary>Reads names from a string with commas, or from an array of strings or of descriptions.</summary>
    /// <returns>Null if the value is not such.</returns>
    public static ColumnNames? In(JsonElement value)
    {
        if (value.ValueKind == JsonValueKind.String)
        {
            string[] names = value.ToString().Split([',', ';'], MostNames, StringSplitOptions.TrimEntries);
            return names.All(IsHeading) ? Unitless(names) : null;
        }

        if (!value.IsArray() || value.GetArrayLength() is 0 or > MostNames)
        {
            return null;
        }

        JsonElement[] items = value.Items();
        string[] headings = Array.ConvertAll(items, item => item.IsObject() ? TextIn(item, NameRoutes) : item.Cell());
        bool areNames = !items.Any(item => item.IsArray() || item.ValueKind == JsonValueKind.Number);
        return areNames && headings.All(IsHeading)
            ? new ColumnNames(headings, Array.ConvertAll(items, item => TextIn(item, UnitRoutes)))
            : null;
    }

    public static ColumnNames Unitless(string[] headings) => new(headings, Array.ConvertAll(headings, _ => ""));

    /// <summary>Makes up headings for values that have none.</summary>
    public static ColumnNames Numbered(int count) =>
        Unitless(count == 1 ? ["value"] : [.. Enumerable.Range(1, count).Select(number => $"value{number}")]);

    public ColumnNames WithTimeAt(int place) =>
        new([.. Headings[..place], "time", .. Headings[place..]], [.. Units[..place], "", .. Units[place..]]);

    private static bool IsHeading(string text) =>
        text.Length is > 0 and <= MemberNames.LongestName && !JsonCells.IsDate(text);

    private static string TextIn(JsonElement item, string[] routes) =>
        routes.Select(route => item.TextAt(route)).FirstOrDefault(text => text.Length > 0, "");

    private ColumnNames WithUnitsIn(JsonScope scope)
    {
        Fact? units = Array.Find(scope.Facts, fact =>
            fact.Name.EndsWith("units", StringComparison.Ordinal)
            && fact.Value.IsArray()
            && fact.Value.GetArrayLength() == Headings.Length
        );
        return units is null ? this : this with { Units = Array.ConvertAll(units.Value.Items(), JsonCells.Cell) };
    }
}
