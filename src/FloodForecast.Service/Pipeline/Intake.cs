using System.Threading.Channels;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Configuration;
using FloodForecast.Formats.Telemetry;
using FloodForecast.Formats.Text;
using FloodForecast.Service.Monitoring;

namespace FloodForecast.Service.Pipeline;

/// <summary>Decodes messages from either kind of broker, and queues them for the journal in the order they came.</summary>
internal sealed class Intake(Settings settings, Meters meters, TimeProvider clock, ILogger<Intake> log)
{
    private readonly Dictionary<string, Gauge> _gauges = settings.Gauges.ToDictionary(gauge => gauge.Topic);
    private readonly LogThrottle _throttle = new(log, clock);

    // Bounded, so that an overloaded daemon slows its senders rather than growing.
    private readonly Channel<Pending> _queue = Channel.CreateBounded<Pending>(new BoundedChannelOptions(10_000) { SingleReader = true });

    public IReadOnlyCollection<string> Topics => _gauges.Keys;

    public ChannelReader<Pending> Queue => _queue.Reader;

    /// <param name="mayBeOld">It was retained, redelivered, or part of a backlog.</param>
    /// <param name="acknowledge">Called, in order, once whatever could be read of the message is on disk. Must not block or throw.</param>
    public ValueTask SubmitAsync(string topic, ReadOnlyMemory<byte> payload, bool mayBeOld, Action acknowledge, CancellationToken cancellation)
    {
        meters.Messages.Inc();
        Instant received = clock.Now();
        IReadOnlyList<FlaggedReading> readings = [];
        if (_gauges.TryGetValue(topic, out Gauge? gauge))
        {
            (readings, string? fault) = ReadingPayload.Decode(gauge, payload, received, mayBeOld);
            if (fault is not null)
            {
                meters.UnreadableMessages.Inc();
                _throttle.Warn(topic, $"cannot read {(readings.Count > 0 ? "all of " : "")}a message on {topic.Quoted()}: {fault}.");
            }
        }
        else
        {
            meters.UnknownTopics.Inc();
            _throttle.Warn("", $"a message came on {topic.Quoted()}, which is no gauge's topic.{Suggestion.For(topic, Topics.Take(100))}");
        }

        return _queue.Writer.WriteAsync(new Pending(new Arrival(gauge?.Id ?? "", readings, received), acknowledge), cancellation);
    }

    public sealed record Pending(Arrival Arrival, Action Acknowledge);
}
