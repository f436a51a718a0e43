using System.Text.RegularExpressions;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Layout;

/// <summary>A month with its year, such as 2026-01, 01/2026 or Jan 2026, which is read as its first day.</summary>
internal sealed partial record MonthColumn(int Column) : TimeColumns([Column])
{
    public static bool HoldsMonth(string cell) => Timestamp.TryParse(FirstDayOf(cell), out _) && Month().IsMatch(cell);

    public override string Text(Row row) => FirstDayOf(row[Column]);

    public override Timestamp? Read(Row row, DateOrder order) => ReadText(row, order);

    private static string FirstDayOf(string cell) => Month().Replace(cell, "${year}-${month}-1");

    [GeneratedRegex(
        @"^((?<year>[0-9]{4})[-/]?(?<month>[0-9]{1,2})|(?<month>[0-9]{1,2}|\p{L}{3,10})[-/. ](?<year>[0-9]{4}))$"
    )]
    private static partial Regex Month();
}
