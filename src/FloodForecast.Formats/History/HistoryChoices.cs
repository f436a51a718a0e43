using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History;

/// <summary>
/// Reads the words in which flags and settings give <see cref="HistoryOptions"/>. Each method throws a
/// <see cref="FormatException"/> that says what would be right.
/// </summary>
internal static class HistoryChoices
{
    public static DateOrder DateOrderNamed(string text) =>
        Suggestion.Choose(text, ["dmy", "mdy", "ymd"], name => name, "an order") switch
        {
            "dmy" => DateOrder.DayFirst,
            "mdy" => DateOrder.MonthFirst,
            _ => DateOrder.YearFirst,
        };

    public static char DecimalMarkNamed(string text)
    {
        string chosen = Suggestion.Choose(text, ["point", "comma", ".", ","], name => name, "a decimal mark");
        return chosen is "point" or "." ? '.' : ',';
    }
}
