namespace FloodForecast.Formats.Text;

/// <summary>
/// The words in which flags and settings give an order of dates and a decimal mark. A wrong word is a
/// <see cref="FormatException"/> that says what would be right.
/// </summary>
internal static class NotationNames
{
    private static readonly Dictionary<string, DateOrder> DateOrders = new()
    {
        ["dmy"] = DateOrder.DayFirst,
        ["mdy"] = DateOrder.MonthFirst,
        ["ymd"] = DateOrder.YearFirst,
    };

    public static DateOrder DateOrderNamed(string text) =>
        DateOrders[Suggestion.Choose(text, DateOrders.Keys, name => name, "an order of day, month and year")];

    /// <returns>Null if the order is unknown.</returns>
    public static string? NameOf(DateOrder order) => DateOrders.FirstOrDefault(one => one.Value == order).Key;

    public static string NameOf(char decimalMark) => decimalMark == ',' ? "comma" : "point";

    public static char DecimalMarkNamed(string text)
    {
        string chosen = Suggestion.Choose(text, ["point", "comma", ".", ","], name => name, "a decimal mark");
        return chosen is "point" or "." ? '.' : ',';
    }
}
