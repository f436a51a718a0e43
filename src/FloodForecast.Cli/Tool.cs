using System.CommandLine;
using FloodForecast.Cli.Commands.Calibrating;
using FloodForecast.Cli.Commands.Fetching;
using FloodForecast.Cli.Commands.Operations;
using FloodForecast.Cli.Commands.Ratings;
using FloodForecast.Cli.Commands.Records;
using FloodForecast.Cli.Commands.Replaying;
using FloodForecast.Cli.Commands.Routing;
using FloodForecast.Cli.Commands.Starting;
using FloodForecast.Cli.Inputs;
using FloodForecast.Cli.Output;
using FloodForecast.Forecasting;
using FloodForecast.Service;

namespace FloodForecast.Cli;

/// <summary>The <c>floodforecast</c> command: it runs one subcommand, and turns a failure into a message.</summary>
internal static class Tool
{
    private static readonly TimeSpan TimeToCleanUp = TimeSpan.FromSeconds(30);

    /// <returns>One of <see cref="ExitStatus"/>.</returns>
    public static async Task<int> RunAsync(string[] arguments, Terminal terminal, CancellationToken cancellation)
    {
        try
        {
            ParseResult parsed = Parse(arguments, terminal);
            int status = await parsed.InvokeAsync(Invocation(parsed.CommandResult.Command, terminal), cancellation);
            await terminal.Out.FlushAsync(CancellationToken.None);
            return status;
        }
        catch (OperationCanceledException)
        {
            terminal.Note("Interrupted.");
            return ExitStatus.Failure;
        }
        catch (Exception failure)
        {
            terminal.Note($"error: {Explain(failure)}");
            return failure is InputException ? ExitStatus.BadInput : ExitStatus.Failure;
        }
    }

    private static RootCommand Commands(Terminal terminal) =>
        new("Forecasts river stage at a town from the gauges upstream of it.")
        {
            new DemoCommand(terminal),
            new InitCommand(terminal),
            new RunCommand(terminal),
            new CheckCommand(terminal),
            new InstallCommand(terminal),
            new SchemaCommand(terminal),
            new CalibrateCommand(terminal),
            new ReplayCommand(terminal),
            new DrillCommand(terminal),
            new PublishCommand(terminal),
            new TestChannelsCommand(terminal),
            new RouteCommand(terminal),
            new DischargeCommand(terminal),
            new RatingCommand(terminal),
            new TideCommand(terminal),
            new FetchCommand(terminal),
            new ConvertCommand(terminal),
            new ImportCommand(terminal),
            new ExportCommand(terminal),
            new ListenCommand(terminal),
            new StatusCommand(terminal),
            new OutboxCommand(terminal),
            new BackupCommand(terminal),
            new RestoreCommand(terminal),
            new PhrasesCommand(terminal),
            new HashPasswordCommand(terminal),
        };

    private static ParseResult Parse(string[] arguments, Terminal terminal)
    {
        // An argument that starts with @ is a name like any other, and not a file of more arguments.
        var withoutResponseFiles = new ParserConfiguration { ResponseFileTokenReplacer = null };
        ParseResult parsed = Commands(terminal).Parse(arguments, withoutResponseFiles);
        UsageCheck.Run(parsed);
        return parsed;
    }

    private static InvocationConfiguration Invocation(Command command, Terminal terminal)
    {
        bool cleansUpWhenStopped = command is RunCommand or DemoCommand or ListenCommand;
        return new InvocationConfiguration
        {
            Output = terminal.Out,
            Error = terminal.Error,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = cleansUpWhenStopped ? TimeToCleanUp : null,
        };
    }

    private static string Explain(Exception failure)
    {
        bool isForeseen = failure is InputException or ServiceException or IOException or UnauthorizedAccessException;
        if (!isForeseen)
        {
            return $"this is a fault in FloodForecast. Please report it, with what follows.\n{failure}";
        }

        // Later lines are indented to stand under the first, after "error: ".
        return failure.Message.Replace("\n", "\n       ", StringComparison.Ordinal);
    }
}
