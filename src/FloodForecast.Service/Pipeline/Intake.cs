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
    private readonly Dictionary<string, Gauge> _gauges =
        settings.Gauges.SelectMany(gauge => new[] { gauge.Topic, gauge.ScheduleTopic }.OfType<string>().Select(topic => (topic, gauge))).ToDictionary();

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
        return _queue.Writer.WriteAsync(new Pending(Decode(topic, payload, mayBeOld), acknowledge), cancellation);
    }

    private Arrival Decode(string topic, ReadOnlyMemory<byte> payload, bool mayBeOld)
    {
        var nothing = new Arrival("", [], clock.Now());
        if (!_gauges.TryGetValue(topic, out Gauge? gauge))
        {
            meters.UnknownTopics.Inc();
            _throttle.Warn("", $"a message came on {topic.Quoted()}, which is no gauge's topic.{Suggestion.For(topic, Topics.Take(100))}");
            return nothing;
        }

        if (topic == gauge.Topic)
        {
            (IReadOnlyList<FlaggedReading> readings, string? fault) = ReadingPayload.Decode(gauge, payload, nothing.Received, mayBeOld);
            Complain(topic, fault, readings.Count > 0 ? "all of " : "");
            return nothing with { Gauge = gauge.Id, Readings = readings };
        }

        try
        {
            double? StageOf(Instant time, double discharge) => settings.Reaches.Select(reach => reach.RatedStage(gauge, time, discharge)).FirstOrDefault(stage => stage is not null);
            return nothing with { Gauge = gauge.Id, Schedule = SchedulePayload.Decode(gauge, payload, StageOf) };
        }
        catch (FormatException failure)
        {
            Complain(topic, failure.Message);
            return nothing;
        }
    }

    private void Complain(string topic, string? fault, string extent = "")
    {
        if (fault is not null)
        {
            meters.UnreadableMessages.Inc();
            _throttle.Warn(topic, $"cannot read {extent}a message on {topic.Quoted()}: {fault}.");
        }
    }

    public sealed record Pending(Arrival Arrival, Action Acknowledge);
}
