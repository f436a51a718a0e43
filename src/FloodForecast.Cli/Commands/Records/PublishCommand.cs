using System.CommandLine;
using FloodForecast.Cli.Inputs;
using FloodForecast.Cli.Output;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Calibration;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Text;
using FloodForecast.Service.Delivery.Mqtt;

namespace FloodForecast.Cli.Commands.Records;

internal sealed class PublishCommand : Command
{
    private const double DefaultReadingsEachSecond = 1000;
    private const int ReadingsEachNote = 10_000;

    /// <summary>A timer cannot keep a shorter wait than this.</summary>
    private static readonly TimeSpan ShortestWait = TimeSpan.FromMilliseconds(5);

    private readonly Terminal _terminal;
    private readonly Argument<string> _configuration = Flags.Configuration();
    private readonly HistoryInput _history = new();
    private readonly BrokerLogin _login = new();
    private readonly Option<Timestamp?> _from = Flags.Time("--from", "The first time to send.");
    private readonly Option<Timestamp?> _until = Flags.Time("--until", "The last time to send.");
    private readonly Option<double?> _rate = Flags.Value(
        "--rate",
        "1000",
        "The most readings a second. A broker drops what its subscriber cannot keep up with.",
        text => Quantities.Number(text).Within(0.001, 1e6)
    );

    public PublishCommand(Terminal terminal)
        : base("publish", "Send a past record to the broker, as its gauges would.")
    {
        _terminal = terminal;
        this.Take([_configuration, _from, _until, _rate, .. _login.Symbols, .. _history.Symbols]);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        SiteSettings settings = OfflineConfiguration.Load(parsed.GetRequiredValue(_configuration));
        Message[] messages = MessagesInOrder(parsed, settings);
        if (messages.Length == 0)
        {
            throw new InputException("the files hold no readings in that period.");
        }

        using var publisher = new GaugePublisher(_login.Apply(parsed, settings.Mqtt), _terminal.Clock);
        await SendAsync(publisher, messages, parsed.GetValue(_rate) ?? DefaultReadingsEachSecond, cancellation);

        string period = $"from {messages[0].Reading.Time.Iso()} to {messages[^1].Reading.Time.Iso()}";
        _terminal.Out.WriteLine($"Sent {messages.Length} readings {period} to {settings.Mqtt.Address}.");
    }

    private Message[] MessagesInOrder(ParseResult parsed, SiteSettings settings)
    {
        Instant from = _history.Time(parsed, _from) ?? Instant.MinValue;
        Instant until = _history.Time(parsed, _until) ?? Instant.MaxValue;
        GaugeRecord[] records = [.. _history.Records(parsed, _terminal, settings)];
        if (records.FirstOrDefault(record => record.Gauge.Feed is not null) is { } polled)
        {
            throw new InputException(
                $"gauge {polled.Gauge.Id.Quoted()} has a 'source', so it takes no messages. "
                    + "Use 'import' to give it a record, or 'replay' to try one."
            );
        }

        IEnumerable<Message> all = records.SelectMany(record =>
            record.Stages.Select(reading => new Message(record.Gauge, reading))
        );
        IEnumerable<Message> inPeriod = all.Where(message =>
            message.Reading.Time >= from && message.Reading.Time <= until
        );
        return [.. inPeriod.OrderBy(message => message.Reading.Time)];
    }

    private async Task SendAsync(
        GaugePublisher publisher,
        Message[] messages,
        double eachSecond,
        CancellationToken cancellation
    )
    {
        using ProgressBar progress = _terminal.Progress("Sending");
        long began = _terminal.Clock.GetTimestamp();
        int sent = 0;
        foreach (Message message in messages)
        {
            TimeSpan early = TimeSpan.FromSeconds(sent / eachSecond) - _terminal.Clock.GetElapsedTime(began);
            if (early > ShortestWait)
            {
                await Task.Delay(early, _terminal.Clock, cancellation);
            }

            await publisher.SendAsync(message.Gauge, message.Reading, cancellation);
            sent++;
            progress.Report((double)sent / messages.Length);
            if (!progress.IsShown && sent % ReadingsEachNote == 0)
            {
                progress.Note($"{sent} of {messages.Length} sent, up to {message.Reading.Time.Iso()}.");
            }
        }
    }

    private readonly record struct Message(Gauge Gauge, Reading Reading);
}
