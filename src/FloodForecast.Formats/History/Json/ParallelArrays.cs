using System.Text.Json;

namespace FloodForecast.Formats.History.Json;

/// <summary>
/// An array of times, and the members of one object that are arrays of single values of the same length.
/// </summary>
internal sealed class ParallelArrays
{
    private readonly Column[] _values;
    private readonly Column _times;

    private ParallelArrays(Column times, Column[] values)
    {
        _times = times;
        _values = values;
    }

    public JsonElement[] Times => _times.Items;

    public bool HaveValues => _values.Length > 0;

    public JsonElement[][] Columns => [Times, .. _values.Select(column => column.Items)];

    public ColumnNames Names => ColumnNames.Unitless(["time", .. _values.Select(HeadingOf)]);

    /// <param name="timesAbove">The times to use if the object has none of its own.</param>
    /// <returns>Null if there are no times.</returns>
    public static ParallelArrays? Among(JsonScope[] members, JsonElement[]? timesAbove)
    {
        Column[] columns =
        [
            .. members
                .Select(member => new Column(member, member.Name, member.Value.Sequence() ?? []))
                .Where(column => column.Items.Length > 0 && column.Items.All(JsonCells.IsScalar)),
        ];
        Column? times = columns
            .Where(column => ListShapes.AreTimes(column.Name, column.Items))
            .MinBy(column => MemberNames.IsHandlingTime(column.Name));
        times ??= timesAbove is null ? null : new Column(Member: null, "time", timesAbove);
        return times is null
            ? null
            : new ParallelArrays(times, Array.FindAll(columns, column => Follows(column, times)));
    }

    /// <summary>The members that need no further look.</summary>
    public IEnumerable<JsonScope> Members(bool areValuesRead) =>
        (areValuesRead ? _values : []).Append(_times).Select(column => column.Member).OfType<JsonScope>();

    private static bool Follows(Column column, Column times) =>
        column != times
        && column.Items.Length == times.Items.Length
        && !MemberNames.IsColumnList(column.Name)
        && column.Name is not ("units" or "coordinates");

    private static string HeadingOf(Column column) => column.Name is "data" or "values" ? "value" : column.Name;

    private sealed record Column(JsonScope? Member, string Name, JsonElement[] Items);
}
