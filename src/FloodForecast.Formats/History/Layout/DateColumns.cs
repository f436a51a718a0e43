using System.Text.RegularExpressions;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Layout;

/// <summary>Times that are written out: in one column, or in one for the date and one for the time of day.</summary>
/// <param name="HalfOfDay">The column that says AM or PM, if that stands apart.</param>
internal sealed partial record DateColumns(int Date, ClockColumn? Clock = null, int HalfOfDay = Row.NoColumn)
    : TimeColumns([Date, .. Clock?.Columns ?? [], .. HalfOfDay == Row.NoColumn ? [] : new[] { HalfOfDay }])
{
    public bool HasBuddhistYears { get; init; }

    public override string? Assumption => HasBuddhistYears ? BuddhistYears.Assumption : null;

    /// <summary>Whether a cell holds a date, with or without a time of day.</summary>
    public static bool HoldsDate(string cell) => Timestamp.IsDatabase(WithMinutes(cell));

    /// <summary>Whether a cell holds a date to which a time of day can be added.</summary>
    public static bool HoldsDateAlone(string cell) => Timestamp.IsDatabase($"{WithoutMidnight(cell)} 00:00");

    /// <summary>Whether a cell is a midnight with a zone, which may be a mere date or a true time.</summary>
    public static bool HoldsZonedMidnight(string cell) => Midnight().Match(cell).Groups["zone"].Success;

    public override string Text(Row row)
    {
        string date = HasBuddhistYears ? BuddhistYears.InCommonEra(row[Date]) : row[Date];
        string half = HalfOfDay == Row.NoColumn ? "" : $" {row[HalfOfDay]}";
        if (Clock is null)
        {
            return WithMinutes(date) + half;
        }

        // A program puts Z on any date, so only another offset says something of the clock.
        string clock = Clock.Text(row);
        string offset = clock.Length == 0 ? "" : Midnight().Match(date).Groups["offset"].Value;
        return $"{WithoutMidnight(date)} {clock}{half}{offset}";
    }

    public override Timestamp? Read(Row row, DateOrder order) => ReadText(row, order);

    /// <summary>Gives each row its date, where that is written only on the first row of its day.</summary>
    public IEnumerable<Row> FillDates(IEnumerable<Row> rows) =>
        Clock is null ? rows : FillDates(rows, Date, Clock.Column);

    private static IEnumerable<Row> FillDates(IEnumerable<Row> rows, int dateColumn, int clockColumn)
    {
        string lastDate = "";
        foreach (Row row in rows)
        {
            bool hasDate = row[dateColumn].Length > 0;
            if (hasDate && !row.IsComment)
            {
                lastDate = row[dateColumn];
            }

            bool needsDate = !hasDate && row[clockColumn].Length > 0;
            yield return needsDate ? WithCell(row, dateColumn, lastDate) : row;
        }
    }

    private static Row WithCell(Row row, int column, string text) =>
        row with
        {
            Cells = [.. row.Cells.Select((cell, i) => i == column ? text : cell)],
        };

    /// <summary>2024011510 is a date and an hour. As seconds from 1970 it would be in the 2030s.</summary>
    private static string WithMinutes(string cell)
    {
        bool isDateAndHour =
            cell.Length == 10 && cell is ['1', '9', ..] or ['2', '0', ..] && cell.All(char.IsAsciiDigit);
        return isDateAndHour ? cell + "00" : cell;
    }

    /// <summary>A spreadsheet writes a date as its midnight.</summary>
    private static string WithoutMidnight(string cell) => Midnight().Replace(cell, "");

    [GeneratedRegex(
        @"[T ](0?0:00(:00(\.0+)?)?|12:00(:00)? AM)(?<zone>Z| UTC|\+00(:?00)?|(?<offset>[-+][0-9]{2}(:?[0-9]{2})?))?$"
    )]
    private static partial Regex Midnight();
}
