using System.Text.Json;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Telemetry.Decoders;

/// <summary>One message as it arrived, with what the configuration says of its format.</summary>
/// <param name="Json">The items of a JSON array, or a JSON object as one item. Null for any other text.</param>
internal sealed record Message(string Text, JsonElement[]? Json, PayloadFormat Format, Instant Received)
{
    /// <summary>What a configuration gives in place of a time, a quality or a history that is not to be read.</summary>
    public const string None = "none";

    public static Timestamp InUtc(Instant time) => new(time.InUtc().LocalDateTime, Offset.Zero);

    /// <exception cref="FormatException">The message is not JSON.</exception>
    public JsonElement[] RequireJson() => Json ?? throw new FormatException("it is not JSON");

    /// <summary>Reads a date and time, or a count from 1970.</summary>
    /// <exception cref="FormatException">The text is neither.</exception>
    public Timestamp ParseTime(string text)
    {
        DateOrder order = Format.DateOrder is { } name ? NotationNames.DateOrderNamed(name) : DateOrder.Unknown;
        try
        {
            return Timestamp.ParseOrCount(text, Received, order);
        }
        catch (FormatException) when (Timestamp.IsDatabase(text))
        {
            throw new FormatException(
                order == DateOrder.Unknown
                    ? $"{text.Quoted()} is written with its day or its month first. Give 'date_order' under 'payload'"
                    : $"{text.Quoted()} is no date in the order {Format.DateOrder}, which 'date_order' gives"
            );
        }
    }
}
