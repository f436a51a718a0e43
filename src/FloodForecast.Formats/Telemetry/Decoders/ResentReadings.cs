using System.Text.Json;
using System.Text.RegularExpressions;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Telemetry.Decoders;

/// <summary>
/// Earlier readings that a logger sends again, as after an outage. With no setting they are taken where they can mean
/// nothing else, and otherwise named in a note: a list of dated levels may as well be a forecast.
/// </summary>
/// <param name="Route">The path to them.</param>
internal sealed partial record ResentReadings(string Route, JsonEntry[] Entries)
{
    private const string EveryMember = "*";
    private const int FirstYearOfCounts = 1970;

    /// <param name="whole">The body, with the paths of its live reading.</param>
    public static ResentReadings[] In(JsonEntry whole, PayloadFormat format, SampleCollector samples)
    {
        if (format.History is { } places)
        {
            return places.Items == Message.None ? [] : Configured(whole, places);
        }

        if (format.Items is not null)
        {
            return [];
        }

        ResentReadings?[] found =
        [
            .. JsonFields
                .Members(whole.Item)
                .Where(member => !IsNumbered(member))
                .Select(member => Listed(whole, member, samples)),
            Numbered(whole, samples),
        ];
        return [.. found.OfType<ResentReadings>()];
    }

    /// <summary>A logger that has yet to fill its history pads it with zeros.</summary>
    public static bool IsEmptySlot(Timestamp time) => time.Local.Year <= FirstYearOfCounts;

    private static ResentReadings[] Configured(JsonEntry whole, HistoryPlaces places)
    {
        var route = JsonRoute.Parse(places.Items);
        IEnumerable<JsonMatch> matches = route.FindAll(whole.Item);

        // A wildcard also fits the live reading's own members.
        IEnumerable<JsonMatch> items = route.EndsInWildcard
            ? matches.Where(match => IsListOrObject(match.Value) || match.Keys.Any(TimeParts.IsTime))
            : matches.SelectMany(RowsOf);
        JsonEntry[] entries = [.. items.Select(item => EntryOf(item, whole, places))];
        return entries.Length == 0 ? [] : [new ResentReadings(places.Items, entries)];
    }

    /// <summary>A resent reading has the live one's paths, or else only their last names.</summary>
    private static JsonEntry EntryOf(JsonMatch item, JsonEntry whole, HistoryPlaces? places = null)
    {
        var entry = new JsonEntry(item.Value, item.Keys, places?.Value ?? whole.ValueRoute)
        {
            TimeRoute = places?.Time,
        };
        if (places?.Time is null && whole.TimeRoute is { } live && JsonRoute.Parse(live).FindAll(item.Value).Any())
        {
            entry = entry with { TimeRoute = live, ClockRoute = whole.ClockRoute };
        }

        if (places?.Value is not null || entry.HasValue)
        {
            return entry;
        }

        string? name = JsonRoute.Parse(whole.ValueRoute).LastName;
        bool isPlainName = name?.All(character => char.IsLetterOrDigit(character) || character == '_') == true;
        return entry with { ValueRoute = PlaceInPair(item.Value) ?? (isPlainName ? name! : whole.ValueRoute) };
    }

    /// <summary>The path to the number in a list of just a number and a time. Null for anything else.</summary>
    private static string? PlaceInPair(JsonElement item)
    {
        if (item.ValueKind != JsonValueKind.Array || item.GetArrayLength() != 2)
        {
            return null;
        }

        return (TimeParts.IsTime($"{item[0]}"), TimeParts.IsTime($"{item[1]}")) switch
        {
            (false, true) => "[0]",
            (true, false) => "[1]",
            _ => null,
        };
    }

    /// <summary>Finds them under a name, as in <c>"history": [{"ts": 1773446400, "distance": 2750}]</c>.</summary>
    private static ResentReadings? Listed(JsonEntry whole, JsonProperty member, SampleCollector samples)
    {
        bool isHistory = HistoryName().IsMatch(member.Name);
        bool mayBeList = isHistory || IsListOrObject(member.Value);
        IEnumerable<JsonMatch> rows = mayBeList ? RowsOf(new JsonMatch(member.Value, whole.Item, Keys: [])) : [];
        JsonEntry[] dated =
        [
            .. rows.Where(row => IsListOrObject(row.Value) || row.Keys.Any(TimeParts.IsTime))
                .Select(row => EntryOf(row, whole))
                .Where(entry => entry.Names.Length == 0 && (entry.TimeRoute ?? entry.FoundTime(samples)) is not null),
        ];
        JsonEntry[] named = Array.FindAll(dated, entry =>
            entry.Item.ValueKind == JsonValueKind.Object && entry.HasValue
        );
        if (isHistory && named.Length > 0)
        {
            return new ResentReadings(member.Name, named);
        }

        if (named.Length > 0 || Array.Exists(dated, entry => isHistory || entry.Item.ValueKind != JsonValueKind.Object))
        {
            NoteUnread(member.Name.Quoted(), member.Name.Quoted(), named.Length > 0, samples);
        }

        return null;
    }

    /// <summary>Finds them under numbers, as in <c>"1": [2700, "2026/03/14 00:15:00"]</c>.</summary>
    private static ResentReadings? Numbered(JsonEntry whole, SampleCollector samples)
    {
        JsonEntry[] entries =
        [
            .. JsonFields
                .Members(whole.Item)
                .Where(member => IsNumbered(member) && IsListOrObject(member.Value))
                .Select(member => EntryOf(new JsonMatch(member.Value, whole.Item, [member.Name]), whole))
                .Where(entry => entry.FoundTime(samples) is not null),
        ];
        if (entries.Length == 0)
        {
            return null;
        }

        if (entries.All(entry => PlaceInPair(entry.Item) is not null) && MeasuresOneThing(whole))
        {
            return new ResentReadings(EveryMember, entries);
        }

        NoteUnread("its numbered members", EveryMember.Quoted(), isValueKnown: false, samples);
        return null;
    }

    /// <summary>Whether the value is the only measurement, so that a number with no name must be one too.</summary>
    private static bool MeasuresOneThing(JsonEntry whole)
    {
        string[] measured =
        [
            .. JsonFields
                .Members(whole.Item)
                .Where(member => member.Value.ValueKind == JsonValueKind.Number && !Housekeeping().IsMatch(member.Name))
                .Select(member => member.Name),
        ];
        return measured is [var only] && only.Equals(whole.ValueRoute, StringComparison.OrdinalIgnoreCase);
    }

    private static void NoteUnread(string where, string route, bool isValueKnown, SampleCollector samples)
    {
        string setting = isValueKnown ? route : $"{{ items: {route}, value: PATH }}";
        samples.Note(
            $"the dated values in {where} are not read. If they are earlier readings, "
                + $"write \"history: {setting}\" under 'payload', and otherwise \"history: none\""
        );
    }

    /// <summary>Some decoders give rows as one text: <c>[2750,0,2026-03-14 00:00:00],[…],</c>.</summary>
    private static IEnumerable<JsonMatch> RowsOf(JsonMatch list)
    {
        JsonElement opened = JsonRoute.Opened(list.Value);
        if (opened.ValueKind != JsonValueKind.String)
        {
            return (list with { Value = opened }).Children();
        }

        return BracketedRows(opened.ToString()).Select(row => list with { Value = row });
    }

    private static IEnumerable<JsonElement> BracketedRows(string text)
    {
        for (Match row = BracketedRow().Match(text); row.Success; row = row.NextMatch())
        {
            yield return JsonSerializer.SerializeToElement(
                row.Groups[1].Value.Split(',', StringSplitOptions.TrimEntries)
            );
        }
    }

    private static bool IsNumbered(JsonProperty member) => member.Name.All(char.IsAsciiDigit);

    private static bool IsListOrObject(JsonElement value) =>
        value.ValueKind is JsonValueKind.Array or JsonValueKind.Object;

    [GeneratedRegex(@"^(histor(y|ic|ical)|datalog|backlog|resent)(_?(data|list|records))?$", RegexOptions.IgnoreCase)]
    private static partial Regex HistoryName();

    /// <summary>Matches the names under which a logger tells of itself.</summary>
    [GeneratedRegex(
        "^(bat|signal|rssi|snr|interrupt|mod$|time|ts$|imei|imsi|latitude|longitude)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Housekeeping();

    [GeneratedRegex(@"\[([^\[\]]*)\]")]
    private static partial Regex BracketedRow();
}
