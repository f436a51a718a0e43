using FloodForecast.Forecasting.Basin;

namespace FloodForecast.Formats.Telemetry;

/// <summary>Decodes a message for whichever gauges it is from.</summary>
internal sealed class Switchboard
{
    private readonly ILookup<string, GaugeGroup> _byExactTopic;
    private readonly GaugeGroup[] _withWildcards;

    /// <param name="needsNames">Whether a message that names no device is no gauge's.</param>
    public Switchboard(IReadOnlyList<Gauge> gauges, bool needsNames = false)
    {
        GaugeGroup[] groups =
        [
            .. gauges
                .GroupBy(gauge => (gauge.Topic, gauge.Sensor.Format))
                .Select(alike => new GaugeGroup(alike.Key.Topic, alike.Key.Format, [.. alike], needsNames)),
        ];
        _byExactTopic = groups.Where(group => !TopicFilter.HasWildcard(group.Filter)).ToLookup(group => group.Filter);
        _withWildcards = [.. groups.Where(group => TopicFilter.HasWildcard(group.Filter))];
    }

    /// <summary>Never throws: what cannot be read is the result's fault.</summary>
    /// <param name="mayBeOld">The message may have waited at the broker, so its arrival does not date it.</param>
    /// <returns>Null if the topic is no gauge's.</returns>
    public DecodedMessage? Decode(string topic, ReadOnlyMemory<byte> payload, Instant received, bool mayBeOld)
    {
        DecodedMessage[] attempts =
        [
            .. GroupsOn(topic).Select(group => group.Decode(topic, payload, received, mayBeOld)),
        ];
        if (attempts.Length <= 1)
        {
            return attempts.FirstOrDefault();
        }

        // Where gauges of several kinds share a topic, a message that suits one kind is no fault in the others.
        DecodedMessage[] suited = Array.FindAll(attempts, attempt => attempt.Readings.Count > 0);
        return Merge(suited.Length > 0 ? suited : attempts);
    }

    private static DecodedMessage Merge(DecodedMessage[] parts)
    {
        string? firstFault = parts.Select(part => part.Fault).FirstOrDefault(fault => fault is not null);
        return new DecodedMessage([.. parts.SelectMany(part => part.Readings)], firstFault)
        {
            RepeatedTimes = [.. parts.SelectMany(part => part.RepeatedTimes)],
            ZonelessTimes = [.. parts.SelectMany(part => part.ZonelessTimes)],
            Doubts = [.. parts.SelectMany(part => part.Doubts).Distinct()],
            Strangers = [.. parts.Select(part => part.Strangers.AsEnumerable()).Aggregate(Enumerable.Intersect)],
        };
    }

    private IEnumerable<GaugeGroup> GroupsOn(string topic) =>
        _byExactTopic[topic].Concat(_withWildcards.Where(group => TopicFilter.Covers(group.Filter, topic)));
}
