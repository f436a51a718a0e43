using System.Text;
using FloodForecast.Forecasting;

namespace FloodForecast.Formats.Text;

/// <summary>Works out how a file's bytes stand for text.</summary>
internal static class TextEncoding
{
    public const char ByteOrderMark = '\uFEFF';

    /// <summary>Ctrl-Z, with which DOS programs end a file.</summary>
    public const char EndOfFileMark = '\u001A';

    private const int SampleBytes = 1 << 20;

    /// <summary>
    /// Gives a form of Unicode, or else the likeliest code page. Digits and dates are the same in all of those. It
    /// leaves the stream at its start.
    /// </summary>
    /// <exception cref="InputException">The file is not text.</exception>
    public static Encoding Detect(Stream bytes, string path)
    {
        var sample = new byte[(int)Math.Min(bytes.Length, SampleBytes)];
        bytes.Position = 0;
        bytes.ReadExactly(sample);

        // The reader prefers a byte order mark to the guess.
        using var reader = new StreamReader(new MemoryStream(sample), Utf16Of(sample) ?? Encoding.Latin1);
        string text = reader.ReadToEnd().TrimEnd('\0', EndOfFileMark);
        if (text.Contains('\0', StringComparison.Ordinal))
        {
            throw new InputException($"{path}: this is not a text file. Unpack an archive first.");
        }

        Encoding encoding = reader.CurrentEncoding switch
        {
            UTF8Encoding => EncodingGuess.IsUtf8(bytes) ? Encoding.UTF8 : DamagedUtf8.Encoding,
            UnicodeEncoding or UTF32Encoding => reader.CurrentEncoding,
            _ => EncodingGuess.Of(bytes),
        };
        bytes.Position = 0;
        return encoding;
    }

    public static bool IsUnicode(Encoding encoding) => encoding is UTF8Encoding or UnicodeEncoding or UTF32Encoding;

    /// <summary>Gives the name by which people know a code page, which <see cref="Named"/> also takes.</summary>
    public static string NameOf(Encoding encoding) =>
        encoding.CodePage switch
        {
            932 => "Shift-JIS",
            936 => "GBK",
            866 or 949 => $"CP{encoding.CodePage}",
            >= 1250 and <= 1258 => $"Windows-{encoding.CodePage}",
            _ => encoding.WebName.ToUpperInvariant(),
        };

    /// <summary>
    /// Finds the encoding that a user has named, such as <c>windows-1251</c>, <c>cp932</c> or <c>gbk</c>.
    /// </summary>
    /// <exception cref="FormatException">There is no such encoding.</exception>
    public static Encoding Named(string name)
    {
        string usual = name.Trim().ToUpperInvariant() switch
        {
            "UTF8" => "utf-8",
            "SHIFT-JIS" or "SJIS" => "shift_jis",
            // The Korean code page holds all of EUC-KR, and files that are called so often use the rest.
            "EUC-KR" or "UHC" => "949",
            string other => other,
        };
        string digits = usual.StartsWith("CP", StringComparison.Ordinal) ? usual[2..] : usual;
        bool isCodePage = ushort.TryParse(digits, out ushort codePage) && codePage > 0;
        try
        {
            return isCodePage
                ? CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage)
                : CodePagesEncodingProvider.Instance.GetEncoding(usual) ?? Encoding.GetEncoding(usual);
        }
        catch (Exception failure) when (failure is ArgumentException or NotSupportedException)
        {
            throw new FormatException(
                $"{name.Quoted()} is not an encoding such as utf-8, windows-1252, windows-1251, gbk, shift_jis or cp949"
            );
        }
    }

    /// <summary>Drops the marks and the padding that programs put around text.</summary>
    public static string TrimMarks(string text) => text.Trim(ByteOrderMark, '\0', EndOfFileMark);

    /// <summary>In UTF-16, every other byte of Latin text is zero.</summary>
    private static Encoding? Utf16Of(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };
}
