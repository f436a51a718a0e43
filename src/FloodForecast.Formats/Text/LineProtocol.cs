using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using FloodForecast.Forecasting;

namespace FloodForecast.Formats.Text;

/// <summary>Parses InfluxDB's line protocol: <c>river,site=alder level=1.25,count=3i 1773446400000000000</c>.</summary>
internal sealed partial class LineProtocol
{
    private const string EscapedInNames = ",= \\";
    private const string EscapedInStrings = "\"\\";

    private readonly string _line;
    private int _position;

    private LineProtocol(string line) => _line = line.Trim();

    private bool IsAtEnd => _position == _line.Length;

    /// <summary>Whether a line is empty or a comment, and so holds no point.</summary>
    public static bool IsBlank(string line) => line.AsSpan().TrimStart() is [] or ['#', ..];

    /// <exception cref="FormatException">The line is not a point. The message is a clause that says why.</exception>
    public static LineProtocolPoint Parse(string line) => new LineProtocol(line).ReadPoint();

    /// <returns>Null if the line is not a point.</returns>
    public static LineProtocolPoint? TryParse(string line)
    {
        try
        {
            return line.Contains('=', StringComparison.Ordinal) && !IsBlank(line) ? Parse(line) : null;
        }
        catch (FormatException)
        {
            return null;
        }
    }

    private LineProtocolPoint ReadPoint()
    {
        string measurement = ReadUntil(", ", EscapedInNames);
        if (measurement.Length == 0)
        {
            throw new FormatException("it names no measurement");
        }

        List<KeyValuePair<string, string>> tags = [];
        while (Skip(','))
        {
            tags.Add(new(ReadKey("tag"), ReadUntil(", ", EscapedInNames)));
        }

        SkipSpaces();
        List<KeyValuePair<string, string>> fields = [];
        do
        {
            fields.Add(new(ReadKey("field"), Skip('"') ? ReadString() : ReadBareValue()));
        } while (Skip(','));

        SkipSpaces();
        return new LineProtocolPoint(measurement, tags, fields, IsAtEnd ? null : ReadTimestamp());
    }

    private string ReadKey(string kind)
    {
        string key = ReadUntil("=, ", EscapedInNames);
        if (key.Length == 0 || !Skip('='))
        {
            throw new FormatException($"expected a {kind} such as name=value, and found {key.Quoted()}");
        }

        return key;
    }

    private string ReadString()
    {
        string text = ReadUntil("\"", EscapedInStrings);
        return Skip('"') ? text : throw new FormatException("a string has no closing quote");
    }

    private string ReadBareValue()
    {
        string value = ReadUntil(", ", escapable: "");
        return value switch
        {
            "t" or "T" or "true" or "True" or "TRUE" => "true",
            "f" or "F" or "false" or "False" or "FALSE" => "false",
            _ when Number().IsMatch(value) => value.TrimEnd('i', 'u'),
            _ => throw new FormatException($"{value.Quoted()} is not a number, true, false or a quoted string"),
        };
    }

    private long ReadTimestamp()
    {
        string text = _line[_position..];
        return long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long count)
            ? count
            : throw new FormatException($"{text.Quoted()} is not a timestamp, which is a whole number");
    }

    private string ReadUntil(string stops, string escapable)
    {
        var text = new StringBuilder();
        while (!IsAtEnd && !stops.Contains(_line[_position], StringComparison.Ordinal))
        {
            bool isEscape = _line.AsSpan(_position) is ['\\', char next, ..] && escapable.Contains(next);
            _position += isEscape ? 1 : 0;
            text.Append(_line[_position++]);
        }

        return text.ToString();
    }

    private bool Skip(char expected)
    {
        bool isThere = !IsAtEnd && _line[_position] == expected;
        _position += isThere ? 1 : 0;
        return isThere;
    }

    private void SkipSpaces() => _position = _line.Length - _line.AsSpan(_position).TrimStart(' ').Length;

    /// <summary>InfluxDB refuses nan and inf, but loggers write them, and the other fields are still good.</summary>
    [GeneratedRegex(
        @"\A[-+]?((?>[0-9]+)[iu]|(?>[0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?|(?i:nan|inf))\z",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Number();
}
