using System.Globalization;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Layout;

/// <summary>Where a table keeps its times. Each subtype is one way of writing them.</summary>
/// <param name="Columns">The columns that together give a row's time.</param>
internal abstract record TimeColumns(int[] Columns)
{
    /// <summary>The column of each row's zone, or <see cref="Row.NoColumn"/>.</summary>
    public int ZoneColumn { get; init; } = Row.NoColumn;

    /// <summary>Whether other columns hold times too.</summary>
    public bool IsOneOfSeveral { get; init; }

    /// <summary>What the user is told of how the times are read, if it is not plain to see.</summary>
    public virtual string? Assumption => null;

    /// <summary>Reads a finite number with either decimal mark. Null if the cell is none.</summary>
    public static double? NumberIn(string cell)
    {
        string withPoint = cell.Replace(',', '.');
        bool isNumber = double.TryParse(withPoint, NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
        return isNumber && double.IsFinite(number) ? number : null;
    }

    /// <summary>Gives the text that a row's time is read from.</summary>
    public virtual string Text(Row row) => row[Columns[0]];

    /// <summary>Gives a row's time, or null if it has none that can be read.</summary>
    public abstract Timestamp? Read(Row row, DateOrder order);

    /// <summary>Gives a row's time in whichever order of day and month can read it.</summary>
    public Timestamp? ReadInAnyOrder(Row row) =>
        Read(row, DateOrder.DayFirst) ?? Read(row, DateOrder.MonthFirst) ?? Read(row, DateOrder.YearFirst);

    /// <summary>Whether a row has a time here, or leaves it out and has a number, as a row of data may.</summary>
    public bool IsIn(Row row)
    {
        bool leavesItOut = row[Columns[0]].Length == 0;
        return leavesItOut ? row.Cells.Any(cell => NumberIn(cell) is not null) : ReadInAnyOrder(row) is not null;
    }

    /// <summary>Reads a row's <see cref="Text"/> as a date and time, in the row's own zone if it has one.</summary>
    protected Timestamp? ReadText(Row row, DateOrder order)
    {
        if (!Timestamp.TryParse(Text(row), out Timestamp time, order))
        {
            return null;
        }

        string zone = row[ZoneColumn];
        bool hasOwnZone = time.Offset is not null || time.AmbiguousZone is not null;
        return hasOwnZone || zone.Length == 0 ? time : time.WithZone(zone);
    }
}
