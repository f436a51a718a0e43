using System.Text.Json;
using System.Text.RegularExpressions;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Telemetry.Decoders;

/// <summary>One reading in JSON, with the paths to its parts.</summary>
/// <param name="Keys">The names of the members that it was found under: times, numbers or devices.</param>
internal sealed partial record JsonEntry(JsonElement Item, string[] Keys, string ValueRoute)
{
    private static readonly HashSet<string> TimeNames = new(
        "time timestamp ts t datetime date_time data_time measured_at date".Split(' '),
        StringComparer.OrdinalIgnoreCase
    );

    private static readonly HashSet<string> ClockNames = new(
        "time clock hour tod time_of_day zeit uhrzeit heure hora ora tijd".Split(' '),
        StringComparer.OrdinalIgnoreCase
    );

    private static readonly HashSet<string> DateNames = new(
        "date day datum fecha data".Split(' '),
        StringComparer.OrdinalIgnoreCase
    );

    /// <summary>A value with such a name is all that its object is about.</summary>
    private static readonly HashSet<string> PlainValueNames = new(
        ["value", "val", "v", "state", "reading"],
        StringComparer.OrdinalIgnoreCase
    );

    /// <summary>Null to take a time wherever one is found.</summary>
    public string? TimeRoute { get; init; }

    /// <summary>The path to the time of day, where the time's own has only the date.</summary>
    public string? ClockRoute { get; init; }

    /// <summary>The keys that are neither times nor numbers. They tell the lists of several devices apart.</summary>
    public string[] Names => Array.FindAll(Keys, key => !key.All(char.IsAsciiDigit) && !TimeParts.IsTime(key));

    public bool HasValue => JsonRoute.Parse(ValueRoute).FindAll(Item).Any();

    private string? ValueName => JsonRoute.Parse(ValueRoute).LastName;

    /// <summary>Reads the value, with its unit and its quality.</summary>
    /// <exception cref="FormatException">There is no value, or it is no number.</exception>
    public Sample ReadValue(string? qualityRoute, SampleCollector samples)
    {
        // Under a time as its key, a number needs no name.
        bool isBare =
            Keys.Length > 0 && JsonRoute.Opened(Item).ValueKind is JsonValueKind.Number or JsonValueKind.String;
        JsonMatch value = isBare ? new JsonMatch(Item, Parent: default, []) : JsonFields.RequireValue(Item, ValueRoute);
        Sample sample = WrittenValue.Read(value.Value.ToString());
        sample = sample.Unit is null ? WithUnitBeside(sample, value.Parent) : sample;
        return sample with
        {
            Quality = qualityRoute is null ? ImpliedQuality(value, samples) : QualityAt(qualityRoute, samples),
        };
    }

    /// <summary>The time at a path, joined to the date or the clock that completes it. Null if there is none.</summary>
    public string? TimeAt(string route, SampleCollector samples)
    {
        if (
            JsonRoute.Parse(route).FindOne(Item) is not { } found
            || found.Value.ToString() is not ([_, ..] and var written)
        )
        {
            return null;
        }

        if (ClockRoute is not null)
        {
            return TimeParts.Join(
                written,
                JsonFields.Text(Item, ClockRoute) ?? throw JsonFields.Lacks(Item, ClockRoute)
            );
        }

        return Completed(written, found.Parent, samples);
    }

    /// <summary>The time that is its key, or else the only one that it holds. Null if there is none.</summary>
    public string? FoundTime(SampleCollector samples)
    {
        if (Keys.LastOrDefault(TimeParts.IsTime) is { } key)
        {
            return Keys is [.., var last] && TimeParts.IsClock(last) ? TimeParts.Join(key, last) : key;
        }

        IEnumerable<JsonElement> candidates =
            Item.ValueKind == JsonValueKind.Array
                ? Item.EnumerateArray()
                : JsonFields
                    .Members(Item)
                    .Where(member => TimeNames.Contains(member.Name))
                    .Select(member => member.Value);
        string[] times = [.. candidates.Select(one => one.ToString()).Where(TimeParts.IsTime).Take(2)];
        return times is [var only] ? Completed(only, Item, samples) : null;
    }

    private static string? TextNamed(JsonElement parent, HashSet<string> names, Func<string, bool> fits) =>
        JsonFields
            .Members(parent)
            .Where(member => names.Contains(member.Name))
            .Select(member => member.Value.ToString())
            .FirstOrDefault(fits);

    private static string Completed(string written, JsonElement parent, SampleCollector samples)
    {
        if (TimeParts.IsClock(written) && TextNamed(parent, DateNames, TimeParts.IsDateAlone) is { } date)
        {
            return TimeParts.Join(date, written);
        }

        if (!TimeParts.IsDateAlone(written))
        {
            return written;
        }

        if (TextNamed(parent, ClockNames, TimeParts.IsClock) is { } clock)
        {
            return TimeParts.Join(written, clock);
        }

        bool hasUnusedClock = new JsonMatch(parent, Parent: default, [])
            .Children()
            .Any(child =>
                child.Keys.Any(ClockNames.Contains)
                    ? TimeParts.MayBeClock($"{child.Value}")
                    : TimeParts.IsClock($"{child.Value}")
            );
        if (hasUnusedClock)
        {
            samples.Note(
                "a reading is dated midnight, beside what may be its clock. "
                    + "Give the paths to both, as in 'time: [day, clock]' under 'payload'"
            );
        }

        return written;
    }

    private string? QualityAt(string route, SampleCollector samples)
    {
        if (route == Message.None)
        {
            return null;
        }

        JsonElement? quality = JsonRoute.Parse(route).Find(Item);
        if (quality is null)
        {
            samples.Note(StatedQuality.AbsenceNote(route));
        }

        return quality?.ToString();
    }

    private string? ImpliedQuality(JsonMatch value, SampleCollector samples)
    {
        IEnumerable<JsonProperty> beside = JsonFields.Members(value.Parent).Concat(JsonFields.Members(Item));
        return StatedQuality.Worst(
            beside
                .Where(member => member.Value.ValueKind is not (JsonValueKind.Object or JsonValueKind.Array))
                .Select(member => StatedQuality.Implied(member.Name, ValueName, member.Value.ToString, samples))
        );
    }

    /// <summary>A member called <c>unit</c> is the value's, unless it could be another number's.</summary>
    private Sample WithUnitBeside(Sample sample, JsonElement parent)
    {
        string? own = UnitNamed(parent, $"{ValueName}_unit", $"{ValueName}Unit");
        string? unit = own ?? UnitNamed(parent, "unit", "units", "uom", "unit_of_measurement");
        if (unit is null)
        {
            return sample;
        }

        bool isOwn =
            own is not null
            || PlainValueNames.Contains(ValueName ?? "")
            || !JsonFields.Members(parent).Any(MayHaveTheUnit);
        return isOwn ? sample with { Unit = unit, IsUnitApart = true } : sample with { UnitBeside = unit };
    }

    /// <summary>Whether a member is another measurement of water, even one in quotes or with no value.</summary>
    private bool MayHaveTheUnit(JsonProperty member)
    {
        if (member.Name.Equals(ValueName, StringComparison.OrdinalIgnoreCase) || NotOfWater().IsMatch(member.Name))
        {
            return false;
        }

        string text = member.Value.ToString();
        return member.Value.ValueKind switch
        {
            JsonValueKind.Null => true,
            JsonValueKind.Number => !TimeParts.IsTime(text),
            JsonValueKind.String => NumberCell.ValueOf(text) is not null && !TimeParts.IsTime(text),
            _ => false,
        };
    }

    [GeneratedRegex(
        "^(v?bat|volt|signal|rssi|snr|temp|hum|seq|quality|status|error|time|date)|(^|_|device|sensor)id$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex NotOfWater();

    private static string? UnitNamed(JsonElement parent, params string[] names) =>
        JsonFields
            .Members(parent)
            .Where(member => names.Contains(member.Name, StringComparer.OrdinalIgnoreCase))
            .Select(member => Units.Plain(member.Value.ToString()))
            .FirstOrDefault(WrittenValue.IsOfWater);
}
