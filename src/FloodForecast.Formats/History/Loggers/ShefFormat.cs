using System.Text;
using System.Text.RegularExpressions;
using FloodForecast.Formats.History.Agencies;

namespace FloodForecast.Formats.History.Loggers;

/// <summary>
/// The US National Weather Service's SHEF, in its formats .A and .E. Other lines are a bulletin's prose.
/// </summary>
internal sealed partial class ShefFormat : IHistoryFormat
{
    private const string Format = "SHEF";

    public bool Recognises(HistorySource file) => FirstLine().IsMatch(file.Head);

    public Table Read(HistorySource file)
    {
        var all = new SeriesSet(file);
        ShefMessage? message = null;
        NumberedLines.Read(file, Format, (line, number) => message = Take(line, number, message, all));
        return all.Build(Format);
    }

    /// <returns>The message that the next line may continue.</returns>
    private static ShefMessage? Take(string line, int number, ShefMessage? message, SeriesSet all)
    {
        string code = WithoutComments(line).Trim().ToUpperInvariant();
        if (
            !line.StartsWith('.')
            || code.StartsWith(".END", StringComparison.Ordinal)
            || code is not ['.', 'A' or 'B' or 'E', ..]
        )
        {
            return message;
        }

        if (code[1] == 'B')
        {
            throw new FormatException("only its formats .A and .E are read, and this is .B");
        }

        if (Continuation().Match(code) is { Success: true } more)
        {
            (message ?? throw new FormatException("this line continues no message")).Add(
                more.Groups["data"].Value,
                number
            );
            return message;
        }

        Match start = Message().Match(code);
        if (!start.Success)
        {
            throw new FormatException("a message starts with a station and a date, as in .A ALDW1 20260131 Z");
        }

        var clock = new ShefClock(start.Groups["date"].Value, start.Groups["zone"].Value);
        var started = new ShefMessage(start.Groups["station"].Value, clock, isEvenlySpaced: code[1] == 'E', all);
        started.Add(start.Groups["data"].Value, number);
        return started;
    }

    /// <summary>Each colon starts or ends a comment.</summary>
    private static string WithoutComments(string line)
    {
        var code = new StringBuilder();
        foreach (string part in line.Split(':').Where((_, i) => i % 2 == 0))
        {
            code.Append(part);
        }

        return code.ToString();
    }

    [GeneratedRegex(@"^\.[ABE]R? +\w{3,8} +[0-9]{4,8} ", RegexOptions.Multiline)]
    private static partial Regex FirstLine();

    [GeneratedRegex(@"^\.[AE]R?[0-9]+\s*(?<data>.*)$")]
    private static partial Regex Continuation();

    [GeneratedRegex(
        """
            ^\.[AE]R? \s+ (?<station>\w+) \s+ (?<date>[0-9]+)
            (\s+ (?<zone>Z|[NAECMPYHLBJ][SD]?) (?=\s+[A-Z]|\s*/|$))?
            (?<data>[\s/].*)? $
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Message();
}
