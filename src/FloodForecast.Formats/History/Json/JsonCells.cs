using System.Text.Json;
using System.Text.RegularExpressions;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Json;

/// <summary>Sees single JSON values as a table's cells, and arrays as its rows or columns.</summary>
internal static partial class JsonCells
{
    /// <summary>In JSON-LD, an object's own address.</summary>
    public const string IdMember = "@id";

    /// <summary>A bare number is taken for a time only if it counts from 1970 to between these years.</summary>
    private static readonly Interval CountedTimes = new(
        Instant.FromUtc(1980, 1, 1, 0, 0),
        Instant.FromUtc(2100, 1, 1, 0, 0)
    );

    public static bool IsObject(this JsonElement value) => value.ValueKind == JsonValueKind.Object;

    public static bool IsArray(this JsonElement value) => value.ValueKind == JsonValueKind.Array;

    public static bool IsScalar(this JsonElement value) => !value.IsObject() && !value.IsArray();

    /// <summary>Writes a value as the Environment Agency's CSV does: a link as its address, a list with bars.</summary>
    public static string Cell(this JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.String => CellOf(value.ToString()),
            JsonValueKind.Null or JsonValueKind.Undefined => "",
            JsonValueKind.Array => string.Join('|', value.EnumerateArray().Select(Cell)),
            JsonValueKind.Object when value.TryGetProperty(IdMember, out JsonElement id) => id.Cell(),
            _ => value.GetRawText(),
        };

    /// <summary>Gives the items of an array, or of an object whose keys count from 0, as pandas writes one.</summary>
    /// <returns>Null for any other value.</returns>
    public static JsonElement[]? Sequence(this JsonElement value)
    {
        if (!value.IsObject())
        {
            return value.IsArray() ? value.Items() : null;
        }

        bool countsFromZero = value.EnumerateObject().Index().All(member => member.Item.NameEquals($"{member.Index}"));
        return countsFromZero && value.GetPropertyCount() > 0
            ? [.. value.EnumerateObject().Select(member => member.Value)]
            : null;
    }

    /// <summary>Whether a cell is a date that is not mere digits, which could as well be a station's number.</summary>
    public static bool IsDate(string cell) =>
        cell.Length >= "1/1/26".Length
        && cell.Any(char.IsAsciiDigit)
        && NumberCell.ValueOf(cell) is null
        && Timestamp.IsDatabase(cell);

    /// <summary>
    /// Whether a cell is a number that could be a time: a count from 1970, or a date such as 20260131.
    /// </summary>
    public static bool IsTimeInDigits(string cell) =>
        NumberCell.ValueOf(cell) is { } number
        && ((Timestamp.FromEpoch(number) is { } time && CountedTimes.Contains(time)) || IsDateInDigits(cell));

    public static bool IsTime(string cell) => IsDate(cell) || IsTimeInDigits(cell);

    private static bool IsDateInDigits(string cell) => cell.All(char.IsAsciiDigit) && Timestamp.TryParse(cell, out _);

    /// <summary>A period, such as that of an amount of rain, is dated by its end.</summary>
    private static string CellOf(string text)
    {
        Match wrapped = text.Contains('/', StringComparison.Ordinal) ? WrappedTime().Match(text) : Match.Empty;
        return wrapped.Success ? wrapped.Groups["time"].Value : CellText.Clean(text);
    }

    [GeneratedRegex(
        """
              ^[0-9]{4}-[0-9]{2}-[0-9]{2}T[^/]{5,30}/(?<time>[0-9]{4}-[0-9]{2}-[0-9]{2}T.{5,30})$   # start/end
            | ^/Date\((?<time>[0-9]{12,13})([-+][0-9]{4})?\)/$                                      # .NET's, in UTC
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex WrappedTime();
}
