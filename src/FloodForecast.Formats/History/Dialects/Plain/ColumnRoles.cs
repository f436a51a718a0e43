using FloodForecast.Formats.History.Layout;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Dialects.Plain;

/// <summary>Sorts the columns of a plain table, beside its times, by what they hold.</summary>
internal sealed class ColumnRoles
{
    private readonly TableLayout _layout;
    private readonly int[] _qualities;

    public ColumnRoles(TableSource table, RowSurvey survey)
    {
        TableLayout layout = table.Layout;
        _layout = layout;
        int[] besideTimes =
        [
            .. Enumerable.Range(0, layout.Width).Except([.. layout.Times.Columns, layout.Times.ZoneColumn]),
        ];
        _qualities = Array.FindAll(besideTimes, column => QualityCodes.IsHeading(layout.HeadingOf(column)));
        Unit = Array.FindIndex(layout.Headings, Units.IsHeading);

        int[] asked = [.. table.File.Options.ValueColumns.Select(name => layout.Column(name)).Intersect(besideTimes)];
        int[] keysAndValues = [.. besideTimes.Except([.. _qualities, Unit, .. asked])];
        Keys = [.. KeyColumns.Find(table, [.. keysAndValues, .. asked], survey).Except(asked)];
        Values = asked.Length > 0 ? asked : ValuesAmong([.. keysAndValues.Except([.. Keys, .. layout.Asides])]);
        Unused = [.. besideTimes.Except([.. Keys, .. Values, .. Values.Select(QualityColumnOf), Unit])];
    }

    /// <summary>The columns that give no time, key, value, unit or quality.</summary>
    public int[] Unused { get; }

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

    /// <summary>
    /// If no column holds measurements, more are kept, so that the user is told what is wrong with them.
    /// </summary>
    private int[] ValuesAmong(int[] columns)
    {
        int[] numeric = Array.FindAll(columns, column => !LacksItsHeading(column) && !_layout.HoldsWords(column));
        int[] measured = Array.FindAll(numeric, column => !ColumnKinds.IsNoMeasurement(_layout, column));
        if (measured.Any(_layout.HoldsNumbers))
        {
            return measured;
        }

        int[] unnumbered = Array.FindAll(columns, column => _layout.HeadingOf(column) != "#");
        return unnumbered.Intersect(numeric).Any() ? [.. unnumbered.Intersect(numeric)] : unnumbered;
    }

    private bool LacksItsHeading(int column) => _layout.Headings.Length > 0 && _layout.HeadingOf(column).Length == 0;
}
