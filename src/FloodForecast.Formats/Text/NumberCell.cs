using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;

namespace FloodForecast.Formats.Text;

/// <summary>One cell read as a number, with what it shows of the way in which its column writes numbers.</summary>
internal readonly partial record struct NumberCell
{
    /// <summary>A true minus sign, and the spaces and apostrophes that group thousands.</summary>
    private static readonly SearchValues<char> Typography = SearchValues.Create("− \u00A0\u202F'’");

    /// <summary>Null if the cell is no number. A lone point or comma is taken to mark decimals.</summary>
    public double? Value { get; private init; }

    /// <summary>The decimal mark that the cell has or implies. Null if it has no point and no comma.</summary>
    public char? Mark { get; private init; }

    /// <summary>Whether its mark could just as well group thousands, as in 1,234.</summary>
    public bool IsMarkDoubtful { get; private init; }

    /// <summary>Whether it shows that its column groups thousands, as 1,234.5 and 1 234 do.</summary>
    public bool ShowsGrouping { get; private init; }

    public static NumberCell Read(string cell)
    {
        string text = WithoutTypography(cell);
        int firstMark = text.AsSpan().IndexOfAny('.', ',');
        if (firstMark < 0)
        {
            double? whole = Parse(text);
            return new NumberCell { Value = whole, ShowsGrouping = text.Length < cell.Length && whole >= 1000 };
        }

        bool hasSeveralMarks = text.AsSpan(firstMark + 1).ContainsAny('.', ',');
        return hasSeveralMarks ? ReadGrouped(text, groupMark: text[firstMark]) : ReadDecimal(text, firstMark);
    }

    /// <summary>Reads a cell that has no column to settle its decimal mark. Null if it is no number.</summary>
    public static double? ValueOf(string cell) => Read(cell).Value;

    /// <summary>Whether a cell is empty, or is one of the usual ways to say that there is no value.</summary>
    public static bool IsMissing(string cell) => GapMarks.IsGap(cell);

    /// <summary>Splits a cell such as <c>1.25 m</c>, if it ends in a known unit.</summary>
    public static bool TrySplitUnit(string cell, out string number, out string unit)
    {
        Match match = NumberAndUnit().Match(cell);
        number = match.Groups["number"].Value;
        unit = Units.Plain(match.Groups["unit"].Value);
        return match.Success && Units.IsKnown(unit);
    }

    private static NumberCell ReadDecimal(string text, int markIndex)
    {
        double? value = Parse(text);
        bool hasThreeDecimals =
            markIndex == text.Length - 4 && char.IsAsciiDigit(text[^3]) && char.IsAsciiDigit(text[^2]);
        return new NumberCell
        {
            Value = value,
            Mark = text[markIndex],
            IsMarkDoubtful = hasThreeDecimals && Math.Abs(value ?? 0) is >= 1 and < 1000,
        };
    }

    private static NumberCell ReadGrouped(string text, char groupMark)
    {
        string ungrouped = text.Replace($"{groupMark}", "", StringComparison.Ordinal);
        return new NumberCell
        {
            Value = GroupedNumber().IsMatch(text) ? Parse(ungrouped) : null,
            Mark = groupMark == '.' ? ',' : '.',
            ShowsGrouping = true,
        };
    }

    private static string WithoutTypography(string cell) =>
        cell.AsSpan().ContainsAny(Typography) ? SpaceBetweenGroups().Replace(cell, "").Replace('−', '-') : cell;

    private static double? Parse(string text)
    {
        string withPoint = text.Replace(',', '.');
        bool isNumber = double.TryParse(withPoint, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return isNumber && double.IsFinite(value) ? value : null;
    }

    /// <summary>Matches a space or an apostrophe that comes between a digit and exactly three more.</summary>
    [GeneratedRegex(@"(?<=[0-9])[ \u00A0\u202F'’](?=[0-9]{3}(?![0-9]))")]
    private static partial Regex SpaceBetweenGroups();

    /// <summary>Matches 1,234,567.8 and 1.234.567,8.</summary>
    [GeneratedRegex(@"^[-+]?[0-9]{1,3}((,[0-9]{3})+(\.[0-9]+)?|(\.[0-9]{3})+(,[0-9]+)?)$")]
    private static partial Regex GroupedNumber();

    [GeneratedRegex(@"^(?<number>[-+−]?[.,]?[0-9]([0-9.,]|[\s'’](?=[0-9]{3}))*)\s*(?<unit>[\p{L}(\[].{0,30})$")]
    private static partial Regex NumberAndUnit();
}
