using FloodForecast.Formats.History.Layout;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Dialects.Plain;

/// <summary>Sorts the columns of a plain table, beside its times, by what they hold.</summary>
internal sealed class ColumnRoles
{
    private readonly TableLayout _layout;

    public ColumnRoles(TableSource table, RowSurvey survey)
    {
        TableLayout layout = table.Layout;
        _layout = layout;
        int[] besideTimes =
        [
            .. Enumerable.Range(0, layout.Width).Except([.. layout.Times.Columns, layout.Times.ZoneColumn]),
        ];
        int[] qualities = Array.FindAll(besideTimes, column => QualityColumn.IsOne(layout, column));
        int[] units = Array.FindAll(besideTimes, column => HoldsUnits(layout, column));

        int[] asked = [.. table.File.Options.ValueColumns.Select(name => layout.Column(name)).Intersect(besideTimes)];
        int[] keysAndValues = [.. besideTimes.Except([.. qualities, .. units, .. asked])];
        Keys = [.. KeyColumns.Find(table, [.. keysAndValues, .. asked], survey).Except(asked)];
        Values = asked.Length > 0 ? asked : ValuesAmong([.. keysAndValues.Except([.. Keys, .. layout.Asides])]);
        Qualities = new CompanionColumns(layout, qualities, Values);
        UnitColumns = new CompanionColumns(layout, units, Values);
        Unused = [.. besideTimes.Except([.. Keys, .. Values, .. Values.SelectMany(Qualities.Of), .. units])];
    }

    /// <summary>The columns that give no time, key, value, unit or quality.</summary>
    public int[] Unused { get; }

    /// <summary>The columns that say which series a row belongs to. A wide table has none.</summary>
    public int[] Keys { get; }

    public int[] Values { get; }

    public CompanionColumns Qualities { get; }

    public CompanionColumns UnitColumns { get; }

    /// <summary>Under a heading such as "Unit", numbers tell one logger from another.</summary>
    private static bool HoldsUnits(TableLayout layout, int column) =>
        Units.IsHeading(layout.HeadingOf(column))
            ? !layout.HoldsNumbers(column)
            : FollowsValues(layout, column) && layout.Sample.All(row => IsPlainlyUnit(row[column]));

    /// <summary>A column of values may hold nothing but "m", for missing.</summary>
    private static bool FollowsValues(TableLayout layout, int column) =>
        layout.HoldsNumbers(column - 1)
        && !layout.Times.Columns.Contains(column - 1)
        && !HeadingWords.NamesSeries(layout.HeadingOf(column))
        && HeadingUnits.In(layout.HeadingOf(column)) is null;

    /// <summary>Capitals, as in M or MI, are more likely a flag or a place.</summary>
    private static bool IsPlainlyUnit(string cell) => Units.IsKnown(cell) && cell.Any(char.IsLower);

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
