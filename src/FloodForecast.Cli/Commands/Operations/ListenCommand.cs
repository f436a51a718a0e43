using System.CommandLine;
using System.Text;
using FloodForecast.Cli.Inputs;
using FloodForecast.Cli.Output;
using FloodForecast.Forecasting;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Telemetry;
using FloodForecast.Formats.Text;
using FloodForecast.Service.Intake.Mqtt;
using FloodForecast.Service.Monitoring;
using Microsoft.Extensions.Logging;

namespace FloodForecast.Cli.Commands.Operations;

internal sealed class ListenCommand : Command
{
    private const string EveryTopic = "#";

    private readonly Terminal _terminal;
    private readonly Argument<string> _configuration = Flags.Configuration();
    private readonly BrokerLogin _login = new();
    private readonly Option<string?> _topic = Flags.Reference(
        "--topic",
        "TOPIC",
        "Listen to this filter, such as #, and not only to the gauges' topics. With --file, the message's topic.",
        TopicFilter.Parse
    );
    private readonly Option<string?> _file = Flags.Text(
        "--file",
        "FILE",
        "Decode this saved message, and connect to nothing."
    );
    private readonly Option<int?> _count = Flags.Value("--count", "N", "Stop after this many messages.", text =>
        Quantities.Whole(text, 1, int.MaxValue)
    );

    public ListenCommand(Terminal terminal)
        : base("listen", "Show each message beside how it is decoded, or why it is not.")
    {
        _terminal = terminal;
        this.Take([_configuration, _topic, _file, _count, .. _login.Symbols]);
        SetAction(RunAsync);
    }

    /// <summary>A message may be binary. Only what a shell or an editor has saved as UTF-16 is converted.</summary>
    private static byte[] BytesOf(string path)
    {
        using Stream file = TextFile.Open(path);
        if (file.Length > JsonPayload.LargestBytes)
        {
            throw new InputException(
                $"{path}: it has {file.Length} bytes, and a message's limit is {JsonPayload.LargestBytes}."
            );
        }

        byte[] bytes = new byte[file.Length];
        file.ReadExactly(bytes);
        if (bytes is not ([0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [0, 0, 0xFE, 0xFF, ..]))
        {
            return bytes;
        }

        using var reader = new StreamReader(new MemoryStream(bytes), detectEncodingFromByteOrderMarks: true);
        return Encoding.UTF8.GetBytes(reader.ReadToEnd());
    }

    private async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        SiteSettings settings = OfflineConfiguration.Load(parsed.GetRequiredValue(_configuration));
        if (parsed.GetValue(_file) is { } path)
        {
            return ShowSaved(settings, path, parsed.GetValue(_topic));
        }

        try
        {
            await ListenAsync(parsed, settings, cancellation);
        }
        catch (OperationCanceledException)
        {
            // Listening ends by being cancelled: with Ctrl+C, or once --count is reached.
        }

        return ExitStatus.Success;
    }

    private static InputException NothingToHear() =>
        new("every gauge has a 'source', so no message is expected. 'fetch' shows what a source gives.");

    private int ShowSaved(SiteSettings settings, string path, string? topic)
    {
        topic ??= ReadingPayload
            .Encode(settings.GaugesOnTopics.FirstOrDefault() ?? throw NothingToHear(), default)
            .Topic;
        byte[] payload = BytesOf(path);
        bool wasRead = new MessagePrinter(settings, _terminal).Show(topic, payload);
        return wasRead ? ExitStatus.Success : ExitStatus.BadInput;
    }

    private async Task ListenAsync(ParseResult parsed, SiteSettings settings, CancellationToken cancellation)
    {
        using var enough = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using var log = new OperatorLog(_terminal.Error, _terminal.Clock, LogLevel.Warning, isJournal: false);
        var printer = new MessagePrinter(settings, _terminal);
        int messagesLeft = parsed.GetValue(_count) ?? int.MaxValue;

        MqttSettings broker = _login.Apply(parsed, settings.Mqtt);
        var eavesdropper = new Eavesdropper(settings, broker, _terminal.Clock, log, OnMessage);
        await eavesdropper.RunAsync(Filters(parsed, settings), _terminal.Note, enough.Token);

        void OnMessage(string topic, byte[] payload)
        {
            if (messagesLeft == 0)
            {
                return;
            }

            printer.Show(topic, payload);
            messagesLeft--;
            if (messagesLeft == 0)
            {
                _ = enough.CancelAsync();
            }
        }
    }

    private string[] Filters(ParseResult parsed, SiteSettings settings)
    {
        if (parsed.GetValue(_topic) is { } filter)
        {
            return [filter];
        }

        if (!settings.Topics.Any())
        {
            throw NothingToHear();
        }

        // On a broker of its own with no users, everything may be heard, which shows up a logger on the wrong topic.
        bool isOwnOpenBroker = settings.Mqtt is { IsEmbedded: true, Users.Count: 0 };
        return isOwnOpenBroker ? [EveryTopic] : [.. settings.Topics];
    }
}
