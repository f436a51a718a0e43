using System.Text.Json;

namespace FloodForecast.Formats.History.Json;

/// <summary>A member that may describe a list near it.</summary>
/// <param name="Key">The plain names that lead to it, with points between them, as in <c>station.name</c>.</param>
internal sealed record Fact(string Key, JsonElement Value)
{
    private readonly Lazy<ColumnNames?> _columns = new(() =>
        MemberNames.IsColumnList(NameIn(Key)) ? ColumnNames.In(Value) : null
    );

    /// <summary>Its own plain name.</summary>
    public string Name { get; } = NameIn(Key);

    /// <summary>Empty for a list, an object or a long text.</summary>
    public string Text { get; } =
        Value.IsScalar() && Value.Cell() is { Length: <= MemberNames.LongestName } text ? text : "";

    /// <summary>The headings that it lists, if it is such a list.</summary>
    public ColumnNames? Columns => _columns.Value;

    private static string NameIn(string key) => key[(key.LastIndexOf('.') + 1)..];
}
