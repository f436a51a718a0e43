using System.CommandLine;
using FloodForecast.Cli.Inputs;
using FloodForecast.Cli.Output;
using FloodForecast.Formats.Settings;

namespace FloodForecast.Cli.Commands.Operations;

internal sealed class InstallCommand : Command
{
    private readonly Terminal _terminal;
    private readonly Argument<string> _configuration = Flags.Configuration();

    public InstallCommand(Terminal terminal)
        : base("install", "Give a configuration, with its models and other files, to the service. Run it as root.")
    {
        _terminal = terminal;
        this.Take(_configuration);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var installation = new Installation(InstalledService.ConfigurationFolder, _terminal);
        installation.Take(parsed.GetRequiredValue(_configuration));
        _terminal.Out.WriteLine("To use it:  systemctl enable floodforecast && systemctl restart floodforecast");
    }
}
