using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using System.Runtime.InteropServices;
using FloodForecast.Cli.Demo;
using FloodForecast.Cli.Inputs;
using FloodForecast.Cli.Output;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Configuration;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Text;
using FloodForecast.Service;
using FloodForecast.Service.Hosting;
using FloodForecast.Service.Monitoring;
using Microsoft.Extensions.Logging;

namespace FloodForecast.Cli.Commands.Operations;

/// <summary>Runs a real daemon in a temporary folder, and plays an invented flood to it.</summary>
internal sealed class DemoCommand : Command
{
    private static readonly Duration DefaultDuration = Duration.FromSeconds(45);

    private readonly Terminal _terminal;
    private readonly Option<Duration?> _duration = Flags.Value(
        "--duration",
        "45s",
        "How long the three days of flood take.",
        text => Quantities.Span(text).Within(Duration.Zero, DemoRiver.Length)
    );

    public DemoCommand(Terminal terminal)
        : base(
            "demo",
            "Start the daemon, send it an invented flood in sped-up time, and show its forecasts and alerts."
        )
    {
        _terminal = terminal;
        this.Take(_duration);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken interruption)
    {
        _terminal.Note("Starting the demo: calibrating an invented river, and starting a daemon for it...");
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(interruption);
        using PosixSignalRegistration hangUp = StopWhenTerminalCloses(stop);
        CancellationToken cancellation = stop.Token;
        DirectoryInfo folder = Directory.CreateTempSubdirectory("floodforecast-demo-");
        try
        {
            DemoClock clock = ClockAtLastWholeHour();
            SiteSettings settings = SettingsIn(folder, start: clock.Now());
            using var log = new OperatorLog(_terminal.Error, clock, LogLevel.Error, isJournal: false);
            await using Daemon daemon = await Daemon.StartAsync(settings, clock, log, cancellation);

            var player = new DemoPlayer(settings, clock, _terminal);
            await player.PlayAsync(parsed.GetValue(_duration) ?? DefaultDuration, cancellation);
            if (!Console.IsOutputRedirected)
            {
                _terminal.Note(
                    $"The flood is over. The dashboard stays at {settings.Http.Url} until you press Ctrl+C."
                );
                await Task.Delay(Timeout.InfiniteTimeSpan, _terminal.Clock, cancellation);
            }
        }
        catch (OperationCanceledException)
        {
            _terminal.Note("Stopped.");
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>So that closing the window removes the temporary folder too.</summary>
    private static PosixSignalRegistration StopWhenTerminalCloses(CancellationTokenSource stop) =>
        PosixSignalRegistration.Create(PosixSignal.SIGHUP, signal =>
        {
            signal.Cancel = true;
            stop.Cancel();
        });

    private DemoClock ClockAtLastWholeHour()
    {
        var hours = new StepGrid(Duration.FromHours(1));
        var clock = new DemoClock();
        clock.Set(hours.TimeOf(hours.Floor(_terminal.Clock.Now())));
        return clock;
    }

    private static SiteSettings SettingsIn(DirectoryInfo folder, Instant start)
    {
        TextFile.Replace(Path.Combine(folder.FullName, DemoHeadwater.ModelFileName), DemoHeadwater.Calibrate(start));

        // Both ports are held until both are known, so that they differ.
        using TcpListener mqtt = ListenOnFreePort();
        using TcpListener http = ListenOnFreePort();
        var file = new ConfigurationFile(Path.Combine(folder.FullName, "demo.yaml"));
        return file.Parse(DemoRiver.Configuration(PortOf(mqtt), PortOf(http)));
    }

    private static TcpListener ListenOnFreePort()
    {
        var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return listener;
    }

    private static int PortOf(TcpListener listener) => ((IPEndPoint)listener.LocalEndpoint).Port;
}
