using System.CommandLine;
using FloodForecast.Formats.History;
using FloodForecast.Formats.Text;

namespace FloodForecast.Cli.Commands;

/// <summary>The files of history that a command reads, and the flags that say how.</summary>
internal sealed class HistoryInput
{
    private readonly Argument<string[]> _files = new("FILE") { Description = "CSV with a column of times and one for each series.", Arity = ArgumentArity.OneOrMore };
    private readonly Option<DateTimeZone?> _zone = Flags.Reference("--time-zone", "ZONE", "Of times with no zone, such as Europe/Berlin or +01:00. By default UTC.", Timestamp.Zone);

    public IEnumerable<Symbol> Symbols => [_files, _zone];

    public string[] Paths(ParseResult parsed) => parsed.GetRequiredValue(_files);

    public HistoryFiles Read(ParseResult parsed, Terminal terminal) => new(Paths(parsed), parsed.GetValue(_zone), terminal.Note);

    /// <summary>A time on the command line is in the same zone as those in the files.</summary>
    public Instant? Time(ParseResult parsed, Option<Timestamp?> option) => parsed.GetValue(option)?.In(parsed.GetValue(_zone) ?? DateTimeZone.Utc);
}
