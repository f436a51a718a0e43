using System.Threading.Channels;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Configuration;
using FloodForecast.Formats.Telemetry;
using FloodForecast.Formats.Text;
using FloodForecast.Service.Monitoring;

namespace FloodForecast.Service.Pipeline;

/// <summary>Decodes messages from either kind of broker, and queues them for the journal in the order they came.</summary>
internal sealed class Intake(InForce inForce, Meters meters, TimeProvider clock, ILogger<Intake> log)
{
    private const int Capacity = 10_000;

    private readonly LogThrottle _throttle = new(log, clock);

    // Bounded, so that an overloaded daemon slows its senders rather than growing.
    private readonly Channel<Pending> _queue = Channel.CreateBounded<Pending>(new BoundedChannelOptions(Capacity) { SingleReader = true });

    public ChannelReader<Pending> Queue => _queue.Reader;

    public bool IsFull => Queue.Count >= Capacity;

    /// <summary>Taken from the queue and not yet stored. It is kept here so that a reload loses none of it.</summary>
    public List<Pending> Batch { get; } = [];

    /// <param name="acknowledge">Called, in order, once it is on disk. Must not block or throw.</param>
    public ValueTask SubmitAsync(Arrival arrival, Action acknowledge, CancellationToken cancellation) => _queue.Writer.WriteAsync(new Pending(arrival, acknowledge), cancellation);

    /// <summary>Returns once it is on disk.</summary>
    public async Task StoreAsync(Arrival arrival, CancellationToken cancellation)
    {
        var stored = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        await SubmitAsync(arrival, stored.SetResult, cancellation);
        await stored.Task.WaitAsync(cancellation);
    }

    /// <summary>Whatever can be read of a message. The rest is counted and logged.</summary>
    /// <param name="mayBeOld">It was retained, redelivered, or part of a backlog.</param>
    public Arrival Decode(string topic, ReadOnlyMemory<byte> payload, bool mayBeOld)
    {
        meters.Messages.Inc();
        Settings settings = inForce.Settings;
        var nothing = new Arrival("", [], clock.Now());
        if (settings.GaugeOn(topic) is not { } gauge)
        {
            meters.UnknownTopics.Inc();
            _throttle.Warn("", $"a message came on {topic.Quoted()}, which is no gauge's topic.{Suggestion.For(topic, settings.Topics.Take(100))}");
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
            double? StageOf(Instant time, double discharge) => settings.ReachesAt(gauge.Id).Select(reach => reach.RatedStage(gauge, time, discharge)).FirstOrDefault(stage => stage is not null);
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
