using System.Globalization;
using System.Text.RegularExpressions;

namespace FloodForecast.Formats.History.Layout;

/// <summary>Thailand's years, in which 2567 is 2024.</summary>
internal static partial class BuddhistYears
{
    public const string Assumption = "years are read as Buddhist ones, so 2567 is 2024.";

    private const int YearsAhead = 543;

    public static bool AreIn(string date) => Year().IsMatch(date);

    /// <summary>The text is changed before it is read, since the leap years are those of the common era.</summary>
    public static string InCommonEra(string date) =>
        Year().Replace(date, year => $"{int.Parse(year.Value, CultureInfo.InvariantCulture) - YearsAhead}", count: 1);

    /// <summary>Matches 2450 to 2639, alone or at the start of a date in digits.</summary>
    [GeneratedRegex("(?<![0-9]|:[0-9]{2}[.,])2(4[5-9]|5[0-9]|6[0-3])[0-9](?=[0-9]{4}|[^0-9]|$)")]
    private static partial Regex Year();
}
