using FloodForecast.Formats.History.Layout;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Dialects.Plain;

/// <summary>Sorts the columns of a plain table, beside its times, by what they hold.</summary>
internal sealed class ColumnRoles
{
    private readonly TableLayout _layout;
    private readonly int[] _qualities;

    /// <param name="seriesHeading">The heading of the key column, if the user has named one.</param>
    public ColumnRoles(TableLayout layout, string? seriesHeading)
    {
        _layout = layout;
        int[] besideTimes =
        [
            .. Enumerable.Range(0, layout.Width).Except([.. layout.Times.Columns, layout.Times.ZoneColumn]),
        ];
        _qualities = Array.FindAll(besideTimes, column => QualityCodes.IsHeading(layout.HeadingOf(column)));
        Unit = Array.FindIndex(layout.Headings, Units.IsHeading);

        int[] keysAndValues = [.. besideTimes.Except([.. _qualities, Unit]).Where(column => !NumbersTheRows(column))];
        int givenKey = seriesHeading is null ? Row.NoColumn : layout.Column(seriesHeading);
        Keys = givenKey == Row.NoColumn ? KeyColumns.Find(layout, keysAndValues) : [givenKey];
        Values = ValuesAmong([.. keysAndValues.Except(Keys)]);
    }

    /// <summary>The columns that say which series a row belongs to. A wide table has none.</summary>
    public int[] Keys { get; }

    public int[] Values { get; }

    /// <summary>The column of each row's unit, or <see cref="Row.NoColumn"/>.</summary>
    public int Unit { get; }

    /// <summary>
    /// A quality column is for the values just before it. If it is the only one and is headed just "flag" or "quality",
    /// it is for all the values.
    /// </summary>
    /// <returns><see cref="Row.NoColumn"/> if the values have none.</returns>
    public int QualityColumnOf(int valueColumn)
    {
        if (_qualities.Contains(valueColumn + 1))
        {
            return valueColumn + 1;
        }

        return _qualities.Length == 1 ? _layout.Column("flag", "quality") : Row.NoColumn;
    }

    private bool NumbersTheRows(int column) => _layout.HeadingOf(column) == "#";

    /// <summary>If no column holds numbers, all are kept, so that the user is told what is wrong with them.</summary>
    private int[] ValuesAmong(int[] columns)
    {
        int[] numeric = Array.FindAll(columns, column =>
            !LacksItsHeading(column) && !KeyColumns.HoldsWords(_layout, column)
        );
        return numeric.Length > 0 ? numeric : columns;
    }

    private bool LacksItsHeading(int column) => _layout.Headings.Length > 0 && _layout.HeadingOf(column).Length == 0;
}
