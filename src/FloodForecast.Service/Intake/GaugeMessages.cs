using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.RainForecasts;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Telemetry;
using FloodForecast.Formats.Text;
using FloodForecast.Service.Monitoring;
using FloodForecast.Service.Storage.Journal;

namespace FloodForecast.Service.Intake;

/// <summary>Decodes the gauges' messages from a broker or a post. What it cannot read, it counts and logs.</summary>
internal sealed class GaugeMessages(InForce inForce, Meters meters, TimeProvider clock, ILogger<GaugeMessages> log)
{
    /// <summary>A wildcard lets in any number of topics, so they share this many allowances of warnings.</summary>
    private const uint WarningAllowances = 16;

    private const int MostTopicsSuggestedFrom = 100;

    private readonly LogThrottle _throttle = new(log, clock);
    private readonly DailyNotes _notes = new();

    /// <summary>Whatever can be read of a message, as one arrival for each gauge that it speaks of.</summary>
    /// <param name="mayBeOld">The message was retained, was sent before, or is part of a backlog.</param>
    public Arrival[] Decode(string topic, ReadOnlyMemory<byte> payload, bool mayBeOld)
    {
        meters.Messages.Inc();
        return Decode(new RawMessage(topic, payload, mayBeOld, clock.Now()));
    }

    /// <summary>The same for a post, whose sender can be told what could not be read.</summary>
    public (Arrival[] Arrivals, DecodedMessage Message) Decode(PostAddress address, ReadOnlyMemory<byte> payload)
    {
        meters.Messages.Inc();
        return DecodePost(address, new RawMessage(address.Topic, payload, MayBeOld: false, clock.Now()));
    }

    /// <summary>If a decoder throws, the one arrival says so, and the pipeline keeps the message.</summary>
    public Arrival[] Decode(RawMessage raw) =>
        PostAddress.In(raw.Topic) is { } address
            ? DecodePost(address, raw).Arrivals
            : WithSource(raw, () => DecodeAt(raw.Received, raw.Topic, raw.Payload, raw.MayBeOld));

    private static Arrival[] WithSource(RawMessage raw, Func<Arrival[]> decode)
    {
        try
        {
            return Array.ConvertAll(decode(), arrival => arrival with { Source = raw });
        }
        catch (Exception failure)
        {
            return [new Arrival(Gauge: "", [], raw.Received) { Source = raw, DecodingFailure = failure }];
        }
    }

    private static Arrival[] ArrivalsIn(DecodedMessage message, Instant now)
    {
        var readingsByGauge = message.Readings.GroupBy(one => one.Gauge.Id, one => one.Reading);
        return [.. readingsByGauge.Select(ArrivalOf)];

        Arrival ArrivalOf(IGrouping<string, FlaggedReading> readings) =>
            new(readings.Key, [.. readings], now)
            {
                SecondPasses = message.SecondPassesAt(readings.Key),
                NewestZonelessTime = message.NewestZonelessTimeAt(readings.Key),
            };
    }

    /// <summary>An empty message only clears the one that the broker retains.</summary>
    private static Arrival[] DecodeRainForecast(Gauge gauge, ReadOnlyMemory<byte> payload, Instant now)
    {
        if (payload.IsEmpty)
        {
            return [];
        }

        return [new Arrival(gauge.Id, [], now) { RainForecast = RainForecastPayload.Decode(gauge, payload, now) }];
    }

    private (Arrival[] Arrivals, DecodedMessage Message) DecodePost(PostAddress address, RawMessage raw)
    {
        var message = new DecodedMessage([], Fault: null);
        Arrival[] arrivals = WithSource(raw, () =>
        {
            message = address.DecoderIn(inForce.Settings).Decode(raw.Payload, raw.Received);
            return ArrivalsIn(message, raw.Received);
        });
        Report($"from {address}", message, raw.Received);
        return (arrivals, message);
    }

    private Arrival[] DecodeAt(Instant now, string topic, ReadOnlyMemory<byte> payload, bool mayBeOld)
    {
        SiteSettings settings = inForce.Settings;
        if (settings.GaugeScheduledOn(topic) is { } gauge)
        {
            return DecodeSchedule(settings, gauge, topic, payload, now);
        }

        DecodedMessage? message = settings.Switchboard.Decode(topic, payload, now, mayBeOld);
        if (message is null)
        {
            ReportUnknownTopic(settings, topic);
            return [];
        }

        Report($"on {topic.Quoted()}", message, now);
        return ArrivalsIn(message, now);
    }

    private Arrival[] DecodeSchedule(
        SiteSettings settings,
        Gauge gauge,
        string topic,
        ReadOnlyMemory<byte> payload,
        Instant now
    )
    {
        try
        {
            if (gauge.IsRain)
            {
                return DecodeRainForecast(gauge, payload, now);
            }

            Reading[] schedule = SchedulePayload.Decode(gauge, settings.ReachesAt(gauge.Id), payload);
            return [new Arrival(gauge.Id, [], now) { Schedule = schedule }];
        }
        catch (FormatException failure)
        {
            ReportUnreadable($"on {topic.Quoted()}", failure.Message, isPartlyRead: false);
            return [];
        }
    }

    private void ReportUnknownTopic(SiteSettings settings, string topic)
    {
        meters.UnknownTopics.Inc();
        string suggestion = Suggestion.For(topic, settings.Topics.Take(MostTopicsSuggestedFrom));
        _throttle.Warn("unknown topics", $"a message came on {topic.Quoted()}, which is no gauge's topic.{suggestion}");
    }

    /// <param name="origin">Follows "a message" in the log.</param>
    private void Report(string origin, DecodedMessage message, Instant now)
    {
        if (message.Fault is not null)
        {
            ReportUnreadable(origin, message.Fault, isPartlyRead: message.Readings.Count > 0);
        }

        foreach (string text in message.Notes.Select(note => $"in a message {origin}, {note}."))
        {
            if (_notes.IsNew(text, now))
            {
                _throttle.Warn("notes", text);
            }
        }
    }

    private void ReportUnreadable(string origin, string fault, bool isPartlyRead)
    {
        meters.UnreadableMessages.Inc();
        uint allowance = (uint)origin.GetHashCode(StringComparison.Ordinal) % WarningAllowances;
        string what = isPartlyRead ? "all of a message" : "a message";
        _throttle.Warn($"{allowance}", $"cannot read {what} {origin}: {fault}.");
    }
}
