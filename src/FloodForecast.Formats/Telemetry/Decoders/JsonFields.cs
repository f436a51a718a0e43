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

    /// <summary>Reads a number in a form that FloodForecast itself writes.</summary>
    public static double RequireNumber(JsonElement item, string route) =>
        Quantities.Number(RequireValue(item, route).Value.ToString());

    public static JsonMatch RequireValue(JsonElement item, string route)
    {
        if (JsonRoute.Parse(route).FindOne(item) is not { } value || value.Value.ToString().Length == 0)
        {
            throw new FormatException($"there is no \"{route}\" with a value{MembersOf(item)}");
        }

        return value;
    }

    public static Timestamp RequireTime(Message message, JsonElement item, string route) =>
        message.ParseTime(Text(item, route) ?? throw Lacks(item, route));

    /// <summary>
    /// Gives the readings at a route: the items of a list, the members of an object, or whatever a wildcard at its end
    /// stands for.
    /// </summary>
    public static JsonEntry[] Entries(JsonEntry whole, string route)
    {
        var items = JsonRoute.Parse(route);
        JsonMatch[] matches = [.. items.FindAll(whole.Item)];
        if (!matches.Any(match => items.EndsInWildcard || IsList(match)))
        {
            throw new FormatException($"there is no list \"{route}\"{MembersOf(whole.Item)}");
        }

        IEnumerable<JsonMatch> readings = items.EndsInWildcard ? matches : matches.SelectMany(list => list.Children());
        return [.. readings.Select(reading => whole with { Item = reading.Value, Keys = reading.Keys })];
    }

    /// <summary>The members of an object. Any other value has none.</summary>
    public static IEnumerable<JsonProperty> Members(JsonElement item) =>
        item.ValueKind == JsonValueKind.Object ? item.EnumerateObject() : [];

    public static FormatException Lacks(JsonElement item, string route) =>
        new($"there is no \"{route}\"{MembersOf(item)}");

    /// <summary>An object stands for a list if its keys are times or numbers, or if it holds only objects.</summary>
    private static bool IsList(JsonMatch match)
    {
        JsonElement list = JsonRoute.Opened(match.Value);
        bool IsItem(JsonProperty member) =>
            member.Value.ValueKind == JsonValueKind.Object
            || member.Name.All(char.IsAsciiDigit)
            || TimeParts.IsTime(member.Name);

        return list.ValueKind == JsonValueKind.Array
            || (list.ValueKind == JsonValueKind.Object && Members(list).All(IsItem));
    }

    private static string MembersOf(JsonElement item) =>
        item.ValueKind == JsonValueKind.Object
            ? $". It has {Suggestion.List(item.EnumerateObject().Select(member => member.Name))}"
            : "";
}
