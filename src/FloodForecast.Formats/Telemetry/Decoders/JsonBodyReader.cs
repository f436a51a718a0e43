using System.Text.Json;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Telemetry.Decoders;

/// <summary>Reads the live readings in a JSON body, and the earlier ones that it sends again.</summary>
internal sealed class JsonBodyReader(Message message, JsonBody body, SampleCollector samples)
{
    /// <summary>No sender's name has more characters.</summary>
    private const int LongestName = 256;

    private readonly PayloadFormat _format = message.Format;
    private readonly JsonEntry _whole = new(
        body.Content,
        Keys: [],
        message.Format.Value ?? JsonFields.DefaultValueRoute
    )
    {
        TimeRoute = message.Format.Time,
        ClockRoute = message.Format.Clock,
    };

    // These are looked up once, since a body may have very many readings.
    private readonly Lazy<string?> _deviceOfBody = new(() => JsonFields.Text(body.Envelope, message.Format.Device!));
    private string? _timeOfBody;

    public void Read()
    {
        ResentReadings[] histories = ResentReadings.In(_whole, _format, samples);
        bool hasLivePart = _format.Items is null
            ? _whole.HasValue
            : JsonRoute.Parse(_format.Items).FindAll(body.Content).Any();
        if (hasLivePart || histories.Length == 0)
        {
            samples.Attempt(ReadLive);
        }

        foreach (ResentReadings history in histories)
        {
            samples.AttemptEach(history.Entries, entry => ReadResent(entry, history));
        }
    }

    private static string? SeriesOf(JsonEntry entry) => entry.Names is [_, ..] names ? string.Join('.', names) : null;

    private void ReadLive()
    {
        JsonEntry[] entries = _format.Items is null ? [_whole] : JsonFields.Entries(_whole, _format.Items);
        string[]?[] senders = new string[entries.Length][];
        int[] positions = [.. Enumerable.Range(0, entries.Length)];
        samples.AttemptEach(positions, i => senders[i] = WantedDevicesOf(entries[i]));

        var counts = senders.OfType<string[]>().CountBy(devices => devices.FirstOrDefault("")).ToDictionary();
        samples.AttemptEach(positions, i =>
        {
            if (senders[i] is { } devices)
            {
                samples.Add(LiveSample(entries[i], devices, isAlone: counts[devices.FirstOrDefault("")] == 1));
            }
        });
        NoteValueOutsideItems();
    }

    private Sample LiveSample(JsonEntry entry, string[] devices, bool isAlone)
    {
        Sample sample = entry.ReadValue(_format.Quality, samples);
        Timestamp? time = TimeOfLive(entry, isAlone) is { } written ? message.ParseTime(written) : null;
        return sample with { Time = time, Devices = devices, Measurement = SeriesOf(entry) };
    }

    private void ReadResent(JsonEntry entry, ResentReadings history)
    {
        if (WantedDevicesOf(entry) is not { } devices)
        {
            return;
        }

        string? written = entry.TimeRoute is null ? entry.FoundTime(samples) : entry.TimeAt(entry.TimeRoute, samples);
        Timestamp time = message.ParseTime(written ?? throw JsonFields.Lacks(entry.Item, entry.TimeRoute ?? "time"));
        if (ResentReadings.IsEmptySlot(time))
        {
            return;
        }

        // The live reading's quality may be in a place that a resent one does not have.
        bool lacksQuality = _format.Quality is { } route && JsonFields.Text(entry.Item, route) is null;
        Sample sample = entry.ReadValue(lacksQuality ? Message.None : _format.Quality, samples);
        samples.Add(
            sample with
            {
                Time = time,
                Devices = devices,
                Measurement = SeriesOf(entry),
                UnaskedHistory = _format.History is null ? history.Route : null,
            }
        );
    }

    /// <summary>Null if its sender is no gauge's.</summary>
    private string[]? WantedDevicesOf(JsonEntry entry)
    {
        if (entry.Keys.Any(key => key.Length > LongestName))
        {
            throw new FormatException($"a member's name has more than {LongestName} characters");
        }

        string[] devices = _format.Device is { } route
            ? [JsonFields.Text(entry.Item, route) ?? _deviceOfBody.Value ?? throw JsonFields.Lacks(entry.Item, route)]
            : [.. entry.Names, .. body.Senders];
        if (devices.Any(name => name.Length > LongestName))
        {
            throw new FormatException($"its sender's name has more than {LongestName} characters");
        }

        return samples.Wants(devices) ? devices : null;
    }

    /// <param name="isAlone">Whether it is its sender's only reading here, and so may share the body's time.</param>
    /// <returns>Null if the reading is rightly dated by its arrival.</returns>
    private string? TimeOfLive(JsonEntry entry, bool isAlone)
    {
        string route = _format.Time ?? JsonFields.DefaultTimeRoute;
        if (route == Message.None)
        {
            return isAlone && !body.IsOneOfSeveral
                ? null
                : throw new FormatException("it has several readings, and 'time: none' would give them one time");
        }

        bool isDatedByNetwork = body.IsUplink && _format.Time is null;
        if (OwnTime(entry, route, isDatedByNetwork) is { } own)
        {
            return own;
        }

        if (!isAlone)
        {
            throw JsonFields.Lacks(entry.Item, route);
        }

        return isDatedByNetwork ? body.Arrival : TimeOfBody(entry, route);
    }

    private string? OwnTime(JsonEntry entry, string route, bool isDatedByNetwork)
    {
        if (_format.Items is null)
        {
            return isDatedByNetwork ? null : entry.TimeAt(route, samples);
        }

        bool mayLookAround = _format.Time is null || entry.Keys.Any(TimeParts.IsTime);
        return entry.TimeAt(route, samples) ?? (mayLookAround ? entry.FoundTime(samples) : null);
    }

    private string? TimeOfBody(JsonEntry entry, string route)
    {
        _timeOfBody ??= _whole.TimeAt(route, samples) ?? "";
        if (_timeOfBody.Length > 0)
        {
            return _timeOfBody;
        }

        // The time may be there under another name, and dating the reading by its arrival would then be wrong.
        bool hasOtherMembers = JsonFields.Members(entry.Item).Skip(1).Any();
        if (_format.Time is not null || hasOtherMembers || body.IsOneOfSeveral)
        {
            throw JsonFields.Lacks(entry.Item, route);
        }

        return null;
    }

    private void NoteValueOutsideItems()
    {
        bool isNamed = JsonRoute.Parse(_whole.ValueRoute).LastName is not null;
        if (_format.Items is { } items && isNamed && _whole.HasValue && body.Content.ValueKind == JsonValueKind.Object)
        {
            samples.Note(
                $"the {_whole.ValueRoute.Quoted()} outside {items.Quoted()} is not read. "
                    + "To take both, write 'history' in place of 'items' under 'payload'"
            );
        }
    }
}
