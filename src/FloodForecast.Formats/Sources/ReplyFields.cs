using System.Globalization;
using System.Text.Json;
using FloodForecast.Forecasting;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Sources;

/// <summary>Reads the fields of a reply in JSON. What is wrong is thrown as a <see cref="FormatException"/>.</summary>
internal static class ReplyFields
{
    /// <summary>Null if the field is absent or null, or if this is no object.</summary>
    public static JsonElement? FieldOrNull(this JsonElement parent, string name)
    {
        bool isPresent = parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(name, out _);
        return isPresent && parent.GetProperty(name).ValueKind != JsonValueKind.Null ? parent.GetProperty(name) : null;
    }

    public static JsonElement Field(this JsonElement parent, string name) =>
        parent.FieldOrNull(name) ?? throw Missing(name);

    /// <summary>A field that is text or a number, as text.</summary>
    public static string? TextOrNull(this JsonElement parent, string name) =>
        parent.FieldOrNull(name) is { ValueKind: JsonValueKind.String or JsonValueKind.Number } field
            ? field.ToString()
            : null;

    public static string TextOf(this JsonElement parent, string name) => parent.TextOrNull(name) ?? throw Missing(name);

    /// <summary>A number, which may be written as text. Null if it is absent, null or empty.</summary>
    public static double? NumberOrNull(this JsonElement parent, string name)
    {
        string text = parent.FieldOrNull(name)?.ToString() ?? "";
        return text.Length == 0 ? null : Number(text, name);
    }

    /// <summary>A time. One with no offset is in UTC.</summary>
    public static Instant TimeOf(this JsonElement parent, string name) =>
        Timestamp.Parse(parent.TextOf(name)).In(DateTimeZone.Utc);

    public static Instant? TimeOrNull(this JsonElement parent, string name) =>
        parent.TextOrNull(name) is null ? null : parent.TimeOf(name);

    /// <summary>The items of a list that must be there. Anything else counts as a list of one.</summary>
    public static JsonElement[] ItemsOf(this JsonElement parent, string name)
    {
        JsonElement field = parent.Field(name);
        return field.ValueKind == JsonValueKind.Array ? [.. field.EnumerateArray()] : [field];
    }

    public static JsonElement[] ItemsOrNone(this JsonElement parent, string name) =>
        parent.FieldOrNull(name) is null ? [] : parent.ItemsOf(name);

    /// <summary>The items of a value that must be a list.</summary>
    public static JsonElement[] AsList(this JsonElement value) =>
        value.ValueKind == JsonValueKind.Array
            ? [.. value.EnumerateArray()]
            : throw new FormatException($"it has {value.GetRawText().Quoted()} in place of a list");

    /// <summary>A value that is a number, which may be written as text. Null if it is null or empty.</summary>
    public static double? AsNumberOrNull(this JsonElement value) =>
        value.ToString() is { Length: > 0 } text ? Number(text, "value") : null;

    /// <summary>A time from a service that keeps local time, where one with no offset could be hours out.</summary>
    public static Instant AsTimeWithOffset(this JsonElement value) =>
        Timestamp.Parse(value.ToString()) is { Offset: not null } time
            ? time.In(DateTimeZone.Utc)
            : throw new FormatException($"its time {value.ToString().Quoted()} has no offset from UTC");

    /// <summary>A position in degrees. Null unless both fields give one. Of a list, the first item counts.</summary>
    public static (double Latitude, double Longitude)? PositionOrNull(
        this JsonElement parent,
        string latitude,
        string longitude
    )
    {
        double? north = parent.ItemsOrNone(latitude).FirstOrDefault().AsNumberOrNull();
        double? east = parent.ItemsOrNone(longitude).FirstOrDefault().AsNumberOrNull();
        return north is >= -90 and <= 90 && east is >= -180 and <= 180 ? (north.Value, east.Value) : null;
    }

    private static double Number(string text, string name) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? number
            : throw new FormatException($"its '{name}' is {text.Quoted()}, which is no number");

    private static FormatException Missing(string name) => new($"it has no '{name}'");
}
