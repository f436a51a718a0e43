using System.CommandLine;
using FloodForecast.Cli.Output;
using FloodForecast.Formats.Wording;

namespace FloodForecast.Cli.Commands.Operations;

internal sealed class PhrasesCommand : Command
{
    private readonly Argument<string> _language = new("LANGUAGE")
    {
        Description = "The shipped language to start from.",
        DefaultValueFactory = _ => ShippedLanguages.English,
    };

    public PhrasesCommand(Terminal terminal)
        : base("phrases", "Print the words of messages and the public page, as a file to translate or reword.")
    {
        _language.AcceptOnlyFromAmong([.. ShippedLanguages.Codes]);
        Add(_language);
        SetAction(parsed => terminal.Out.Write(ShippedLanguages.Text(parsed.GetRequiredValue(_language))));
    }
}
