using System.Globalization;
using System.Text.Json;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Telemetry.Decoders;

/// <summary>One message as it arrived, with what the configuration says of its format.</summary>
/// <param name="Json">The items of a JSON array, or a JSON object as one item. Null for any other text.</param>
internal sealed record Message(string Text, JsonElement[]? Json, PayloadFormat Format, Instant Received)
{
    /// <summary>What a configuration gives as <c>time</c> to say that messages hold none.</summary>
    public const string NoTime = "none";

    /// <summary>Digits alone are a date only in this form. Otherwise they count from 1970.</summary>
    private const string CompactTime = "yyyyMMddHHmmss";

    public static Timestamp InUtc(Instant time) => new(time.InUtc().LocalDateTime, Offset.Zero);

    /// <exception cref="FormatException">The message is not JSON.</exception>
    public JsonElement[] RequireJson() => Json ?? throw new FormatException("it is not JSON");

    /// <summary>Reads a date and time, or a count from 1970.</summary>
    /// <exception cref="FormatException">The text is neither.</exception>
    public static Timestamp ParseTime(string text)
    {
        bool mayBeDate = text.Length == CompactTime.Length || !text.All(char.IsAsciiDigit);
        if (mayBeDate && Timestamp.TryParse(text, out Timestamp time))
        {
            return time;
        }

        bool isNumber = double.TryParse(text, CultureInfo.InvariantCulture, out double number);
        if (isNumber && Timestamp.FromEpoch(number) is { } counted)
        {
            return InUtc(counted);
        }

        throw new FormatException(Timestamp.Objection(text));
    }
}
