using System.CommandLine;
using FloodForecast.Cli.Output;
using FloodForecast.Formats.Configuration;

namespace FloodForecast.Cli.Commands.Operations;

internal sealed class SchemaCommand : Command
{
    public SchemaCommand(Terminal terminal)
        : base("schema", "Print the JSON Schema with which an editor completes and checks a configuration.")
    {
        SetAction(_ => terminal.Out.WriteLine(ConfigurationSchema.Text()));
    }
}
