using FloodForecast.Forecasting;

namespace FloodForecast.Formats.Text;

/// <summary>A lone number as a person or a logger writes it, such as <c>1,25</c> or <c>2750 mm</c>.</summary>
/// <param name="Value">In the unit that it was written in.</param>
/// <param name="Unit">A name that <see cref="Units"/> knows, or null if none was written.</param>
internal readonly record struct WrittenNumber(double Value, string? Unit)
{
    /// <summary>
    /// Reads a number that has no column to settle its decimal mark. A lone point marks decimals, and so does a lone
    /// comma unless it could group thousands.
    /// </summary>
    /// <returns>Null if the text is a word for no value. A number such as −9999 is for the caller to judge.</returns>
    /// <exception cref="FormatException">It is no number, could be two, or has a unit that is not known.</exception>
    public static WrittenNumber? Read(string written)
    {
        string text = CellText.Clean(written);
        if (GapMarks.IsGap(text))
        {
            return null;
        }

        bool hasUnit = NumberCell.TrySplitUnit(text, out string digits, out string unit);
        NumberCell number = NumberCell.Read(hasUnit ? digits : text);
        if (number.Value is not { } value)
        {
            string cause = unit.Length > 0 && !hasUnit ? $", since {unit.Quoted()} is not a known unit" : "";
            throw new FormatException($"{written.Quoted()} is not a number{cause}");
        }

        if (number is { Mark: ',', IsMarkDoubtful: true })
        {
            throw new FormatException(
                $"the ',' in {written.Quoted()} may group thousands or mark decimals. Write decimals with a point"
            );
        }

        return new WrittenNumber(value, hasUnit ? unit : null);
    }
}
