using System.CommandLine;
using System.Text.Json;
using FloodForecast.Cli.Inputs;
using FloodForecast.Cli.Output;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Alerts;
using FloodForecast.Formats.Configuration;
using FloodForecast.Formats.Notices;
using FloodForecast.Formats.Notices.Channels;
using FloodForecast.Formats.Settings;
using FloodForecast.Service;
using FloodForecast.Service.Delivery.Channels;
using FloodForecast.Service.Delivery.Heartbeats;
using FloodForecast.Service.Delivery.Mqtt;
using FloodForecast.Service.Storage.Queueing;

namespace FloodForecast.Cli.Commands.Operations;

internal sealed class TestChannelsCommand : Command
{
    private readonly Terminal _terminal;
    private readonly Argument<string> _configuration = Flags.Configuration();

    public TestChannelsCommand(Terminal terminal)
        : base("test-channels", "Send a test notice through every channel, and say which took it.")
    {
        _terminal = terminal;
        this.Take(_configuration);
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var file = new ConfigurationFile(parsed.GetRequiredValue(_configuration)) { NeedsModels = false };
        Trial[] trials = await Task.WhenAll(StartTrials(file.Load(), cancellation));
        if (trials.Length == 0)
        {
            throw new InputException("the configuration has no channel under 'notify'.");
        }

        foreach (Trial trial in trials)
        {
            string outcome = trial.Failure is null ? trial.Success : $"FAILED: {trial.Failure.OneLine()}";
            _terminal.Out.WriteLine($"{trial.Name}: {outcome}.");
        }

        return trials.All(trial => trial.Failure is null) ? ExitStatus.Success : ExitStatus.Failure;
    }

    private IEnumerable<Task<Trial>> StartTrials(SiteSettings settings, CancellationToken cancellation)
    {
        NoticeText text = TestNotice(settings);
        foreach (ChannelSettings channel in settings.Channels)
        {
            yield return TryAsync(channel.Name, SendAsync(channel, text, cancellation), SuccessOf(channel));
        }

        if (settings.Heartbeat.Url is { } url)
        {
            yield return TryAsync("heartbeat", CallHeartbeatAsync(url, settings.Heartbeat.Tls, cancellation));
        }

        // The daemon's own broker lets nobody else publish under its prefix.
        if (settings.Mqtt is { Publishes: true, IsEmbedded: false })
        {
            yield return TryAsync(Queues.Mqtt, PublishAsync(settings, text, cancellation));
        }
    }

    /// <summary>Only Twilio tells whether the test has reached the phone.</summary>
    private static string SuccessOf(ChannelSettings channel) =>
        ChannelKinds.WithKey(channel.Kind) is TwilioKind ? "delivered" : "sent";

    private NoticeText TestNotice(SiteSettings settings)
    {
        Instant now = _terminal.Clock.Now();
        return new NoticeText(TestNotices.Of(AlertLife.NewId(TestNotices.Name, now), now), settings);
    }

    private async Task SendAsync(ChannelSettings channel, NoticeText text, CancellationToken cancellation)
    {
        using IChannel sender = IChannel.For(channel, _terminal.Clock);
        var receipts = new Receipts();
        try
        {
            await sender.SendToEndAsync(text, receipts, _terminal.Clock, cancellation);
        }
        catch (Exception failure) when (receipts.Recipients.Count > 0)
        {
            throw new ServiceException($"{failure.Cause()}. It was sent to {string.Join(", ", receipts.Recipients)}");
        }
    }

    private async Task CallHeartbeatAsync(Secret url, TlsSettings tls, CancellationToken cancellation)
    {
        using HttpClient http = HttpChannel.NewClient(tls);
        await Heartbeat.CallAsync(http, url, _terminal.Clock, cancellation);
    }

    private async Task PublishAsync(SiteSettings settings, NoticeText text, CancellationToken cancellation)
    {
        using var publisher = new GaugePublisher(settings.Mqtt, _terminal.Clock);
        byte[] payload = JsonSerializer.SerializeToUtf8Bytes(NoticePayloads.Plain(text));
        await publisher.SendTestAsync(Topics.Of(settings, text.Notice), payload, cancellation);
    }

    private static async Task<Trial> TryAsync(string name, Task sending, string success = "sent")
    {
        try
        {
            await sending;
            return new Trial(name, success, Failure: null);
        }
        catch (Exception failure)
        {
            return new Trial(name, success, failure.Cause());
        }
    }

    /// <param name="Failure">Why the channel did not take the test, or null if it did.</param>
    private sealed record Trial(string Name, string Success, string? Failure);
}
