using System.Text;
using System.Text.RegularExpressions;

namespace FloodForecast.Formats.Uploads;

/// <summary>Finds, in an upload's bytes, a line that was cut short and a header that was left off.</summary>
internal static partial class UploadedText
{
    /// <summary>No header is looked for beyond this.</summary>
    public const int LongestHeaderBytes = 1 << 16;

    /// <summary>How a zip, an old workbook and a gzip begin. Cut short, each fails to open.</summary>
    private static readonly byte[][] BinarySignatures =
    [
        [0x50, 0x4B, 0x03, 0x04],
        [0xD0, 0xCF, 0x11, 0xE0],
        [0x1F, 0x8B],
    ];

    /// <summary>What may follow the end of a text: blanks, NULs and DOS's mark.</summary>
    private static ReadOnlySpan<byte> Padding => " \t\0\x1A"u8;

    /// <summary>A line's break, or the bracket that closes JSON or XML.</summary>
    private static ReadOnlySpan<byte> Endings => "\n\r}]>"u8;

    /// <summary>
    /// How many of the bytes are surely whole. A last line with no break after it is not, since 3.2 may be the start
    /// of 3.25.
    /// </summary>
    public static int WholeLength(byte[] content)
    {
        ReadOnlySpan<byte> text = content.AsSpan().TrimEnd(Padding);
        bool isBinary = BinarySignatures.Any(signature => content.AsSpan().StartsWith(signature));
        if (isBinary || text.IsEmpty || Endings.Contains(text[^1]))
        {
            return content.Length;
        }

        int length = text.LastIndexOfAny("\n\r"u8) + 1;
        if (length == 0 && IsJson(content))
        {
            // Its reader will say that it was cut short.
            return content.Length;
        }

        bool isLittleEndian = text.StartsWith(Encoding.Unicode.Preamble) || text is [not 0, 0, ..];
        return length > 0 && isLittleEndian ? length + text[length..].IndexOfAnyExcept((byte)0) : length;
    }

    /// <summary>Says why the bytes beyond <see cref="WholeLength"/> were not taken.</summary>
    public static string WhyNotWhole(byte[] content) =>
        IsJson(content)
            ? "Its JSON stops in mid-line, so the upload was cut short. Have the logger send it again."
            : "Its last line has no line break after it, so it may be cut short, and was not taken. "
                + "If the logger always writes so, set 'trust_last_line: true' under 'uploads'.";

    /// <summary>Whether it begins with a row of readings, and so has no header.</summary>
    public static bool BeginsWithRow(byte[] content) => FirstRowIn(content) is { Success: true, Index: 0 };

    /// <summary>The lines before an earlier file's first row, if its rows have as many cells as these.</summary>
    /// <returns>Empty if there are none that fit.</returns>
    public static byte[] HeaderFor(byte[] rows, byte[] earlier)
    {
        Match earlierRow = FirstRowIn(earlier);
        bool fits = earlierRow.Success && Separators(earlierRow.Value) == Separators(FirstRowIn(rows).Value);
        return fits ? earlier[..earlierRow.Index] : [];
    }

    /// <summary>A bracket and a word, as in <c>[Data]</c>, start a logger's text.</summary>
    private static bool IsJson(ReadOnlySpan<byte> content) =>
        content.TrimStart(Encoding.UTF8.Preamble).TrimStart(" \t\r\n"u8)
            is [(byte)'{', ..]
                or [(byte)'[', (byte)'{' or (byte)'[' or <= (byte)' ', ..];

    /// <summary>Latin-1 has one character for each byte, so a place in the text is the same in the bytes.</summary>
    private static Match FirstRowIn(byte[] content) =>
        RowWithTime().Match(Encoding.Latin1.GetString(content, 0, Math.Min(content.Length, LongestHeaderBytes)));

    /// <summary>Where semicolons or tabs divide the cells, a comma is a decimal mark.</summary>
    private static int Separators(string row) =>
        ";\t,".Select(separator => row.Count(character => character == separator)).FirstOrDefault(count => count > 0);

    [GeneratedRegex(
        """
            ^\s* (?: "? [\w-]* \d "? [,;\t] )?                        # a record's number or a logger's, if any
            "? (?: \d{1,4} [-/.] \w{1,3} [-/.] \d{1,4} | \d{8,14} [,;\t\ "] )  # a date, or a count from 1970
            [^\r\n]*
            """,
        RegexOptions.Multiline | RegexOptions.IgnorePatternWhitespace | RegexOptions.NonBacktracking
    )]
    private static partial Regex RowWithTime();
}
