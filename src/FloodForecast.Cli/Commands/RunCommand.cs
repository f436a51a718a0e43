using System.CommandLine;
using FloodForecast.Formats.Configuration;
using FloodForecast.Service;
using FloodForecast.Service.Monitoring;
using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Logging;

namespace FloodForecast.Cli.Commands;

internal sealed class RunCommand : Command
{
    public RunCommand(Terminal terminal)
        : base("run", "Run the daemon: readings in over MQTT, forecasts out.")
    {
        Argument<string> configuration = Flags.Configuration();
        this.Take(configuration);
        SetAction(async (parsed, cancellation) =>
        {
            Settings settings = new ConfigurationFile(parsed.GetRequiredValue(configuration)).Load();
            using var log = new OperatorLog(terminal.Error, terminal.Clock, LogLevel.Information, SystemdHelpers.IsSystemdService());

            // Starting is brief, and a stop that comes during it is honoured straight after, cleanly.
            await using Daemon daemon = await Daemon.StartAsync(settings, terminal.Clock, log, CancellationToken.None);
            await daemon.RunAsync(cancellation);
        });
    }
}
