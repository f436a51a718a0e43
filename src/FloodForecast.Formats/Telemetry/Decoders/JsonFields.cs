using System.Text.Json;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Telemetry.Decoders;

/// <summary>
/// Takes values, times and devices from JSON by their routes. What is required and absent is a
/// <see cref="FormatException"/> that lists the members that there are.
/// </summary>
internal static class JsonFields
{
    public const string DefaultValueRoute = "stage";
    public const string DefaultTimeRoute = "time";

    /// <summary>Gives null if the value is absent, null or empty.</summary>
    public static string? Text(JsonElement item, string route)
    {
        string? text = JsonRoute.Parse(route).Find(item)?.ToString();
        return string.IsNullOrEmpty(text) ? null : text;
    }

    public static double RequireNumber(JsonElement item, string route)
    {
        if (Text(item, route) is not { } text)
        {
            throw new FormatException($"there is no \"{route}\" with a value{MembersOf(item)}");
        }

        return Quantities.Number(text);
    }

    /// <summary>Gives the list of readings at a route or, with no route, the body as the only reading.</summary>
    public static JsonElement[] Readings(JsonElement body, string? route)
    {
        if (route is null)
        {
            return [body];
        }

        if (JsonRoute.Parse(route).Find(body) is not { ValueKind: JsonValueKind.Array } list)
        {
            throw new FormatException($"there is no list \"{route}\"{MembersOf(body)}");
        }

        return [.. list.EnumerateArray()];
    }

    /// <summary>Gives the device that a reading names, or else the one that its whole message names.</summary>
    public static string RequireDevice(JsonElement reading, JsonElement root, string route) =>
        Text(reading, route) ?? Text(root, route) ?? throw Lacks(reading, route);

    /// <summary>Gives the time of one reading among several, each of which must have its own.</summary>
    public static Timestamp TimeInBatch(JsonElement reading, string route)
    {
        if (route == Message.NoTime || Text(reading, route) is not { } written)
        {
            throw Lacks(reading, route);
        }

        return Message.ParseTime(written);
    }

    /// <summary>Gives the time of a lone reading, or of the body around it. Null if it rightly has none.</summary>
    public static Timestamp? TimeOfLoneReading(Message message, JsonElement reading, JsonElement body, string route)
    {
        if (route == Message.NoTime)
        {
            return null;
        }

        if ((Text(reading, route) ?? Text(body, route)) is { } written)
        {
            return Message.ParseTime(written);
        }

        // The time may be there under another name, and dating the reading by its arrival would then be wrong.
        bool hasOtherMembers = reading.ValueKind == JsonValueKind.Object && reading.GetPropertyCount() > 1;
        if (message.Format.Time is not null || hasOtherMembers)
        {
            throw Lacks(reading, route);
        }

        return null;
    }

    private static FormatException Lacks(JsonElement item, string route) =>
        new($"there is no \"{route}\"{MembersOf(item)}");

    private static string MembersOf(JsonElement item) =>
        item.ValueKind == JsonValueKind.Object
            ? $". It has {Suggestion.List(item.EnumerateObject().Select(member => member.Name))}"
            : "";
}
