using System.Text;
using System.Text.Json;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Telemetry;

/// <summary>
/// The limits and the leniency that every kind of message shares. Each method throws a
/// <see cref="FormatException"/> with the cause.
/// </summary>
internal static class JsonPayload
{
    public const int LargestBytes = 4 << 20;

    private const int DeepestNesting = 16;

    private static readonly JsonDocumentOptions Options = new()
    {
        MaxDepth = DeepestNesting,
        AllowTrailingCommas = true,
    };

    private static readonly JsonReaderOptions LoggerOptions = new()
    {
        MaxDepth = DeepestNesting,
        AllowTrailingCommas = true,
        AllowMultipleValues = true,
    };

    /// <summary>Reads a message as UTF-8, without the blanks around it.</summary>
    public static string Text(ReadOnlyMemory<byte> payload)
    {
        if (payload.Length > LargestBytes)
        {
            throw new FormatException($"it has {payload.Length} bytes, and the limit is {LargestBytes}");
        }

        // Loggers written in C often send the string's terminator too.
        return Encoding.UTF8.GetString(payload.Span).Trim(TextEncoding.ByteOrderMark, '\0', ' ', '\t', '\r', '\n');
    }

    /// <summary>Gives the items of an array, or any other value as one item.</summary>
    public static JsonElement[] Items(string text)
    {
        try
        {
            JsonElement root = JsonElement.Parse(text, Options);
            return root.ValueKind == JsonValueKind.Array ? [.. root.EnumerateArray()] : [root];
        }
        catch (JsonException failure)
        {
            throw Invalid(failure);
        }
    }

    /// <summary>As <see cref="Items"/>, for a logger: it may write a bare NaN, or one document after another.</summary>
    public static JsonElement[] Readings(string text)
    {
        var reader = new Utf8JsonReader(LenientJson.Mend(Encoding.UTF8.GetBytes(text)).Span, LoggerOptions);
        List<JsonElement> items = [];
        try
        {
            while (reader.Read())
            {
                JsonElement root = JsonElement.ParseValue(ref reader);
                items.AddRange(root.ValueKind == JsonValueKind.Array ? root.EnumerateArray() : [root]);
            }
        }
        catch (JsonException failure)
        {
            throw Invalid(failure);
        }

        return [.. items];
    }

    /// <summary>As <see cref="Readings"/>, but null if the text is not JSON.</summary>
    public static JsonElement[]? TryReadings(string text)
    {
        try
        {
            return text is ['{' or '[', ..] ? Readings(text) : null;
        }
        catch (FormatException)
        {
            return null;
        }
    }

    /// <summary>Gives a member's value, by its name in any case. Null if it is absent.</summary>
    public static JsonElement? Element(JsonElement item, string name) =>
        Member(item, name) is null ? null : Named(item, name).Last().Value;

    /// <summary>Gives a member's value as text, by its name in any case. Null if it is absent, null or empty.</summary>
    public static string? Member(JsonElement item, string name)
    {
        if (item.ValueKind != JsonValueKind.Object)
        {
            return null;
        }

        try
        {
            return Named(item, name).Select(member => member.Value.ToString()).LastOrDefault(text => text.Length > 0);
        }
        catch (InvalidOperationException)
        {
            throw new FormatException("it has an escape that is not Unicode");
        }
    }

    private static FormatException Invalid(JsonException failure)
    {
        string place = $"line {failure.LineNumber + 1}, byte {failure.BytePositionInLine + 1}";
        return new FormatException($"it is not valid JSON at {place}, or nests deeper than {DeepestNesting}");
    }

    private static IEnumerable<JsonProperty> Named(JsonElement item, string name) =>
        item.EnumerateObject().Where(member => member.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
}
