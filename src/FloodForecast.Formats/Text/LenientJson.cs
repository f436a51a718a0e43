using System.Buffers;
using System.Text;

namespace FloodForecast.Formats.Text;

/// <summary>
/// Python and C write a failed value as a bare <c>NaN</c>, <c>nan</c> or <c>Infinity</c>, which JSON forbids. Making it
/// null saves the good values beside it.
/// </summary>
internal static class LenientJson
{
    /// <summary>Every spelling of a number that is not finite has one of these letters.</summary>
    private static readonly SearchValues<byte> QuoteOrInitial = SearchValues.Create("\"NnIi"u8);

    private static readonly string[] NonFiniteWords = ["nan", "inf", "infinity"];

    /// <inheritdoc cref="Mend(ReadOnlyMemory{byte})"/>
    public static string Mend(string json) => Encoding.UTF8.GetString(Mend(Encoding.UTF8.GetBytes(json)).Span);

    /// <summary>
    /// Puts null for each such word outside a string, with its sign. All else stays, and on its line.
    /// </summary>
    public static ReadOnlyMemory<byte> Mend(ReadOnlyMemory<byte> json)
    {
        ArrayBufferWriter<byte>? mended = null;
        int copied = 0;
        while (NextNonFinite(json.Span, copied) is (int start, int end))
        {
            mended ??= new ArrayBufferWriter<byte>(json.Length);
            mended.Write(json.Span[copied..start]);
            mended.Write("null"u8);
            copied = end;
        }

        mended?.Write(json.Span[copied..]);
        return mended?.WrittenMemory ?? json;
    }

    private static (int Start, int End)? NextNonFinite(ReadOnlySpan<byte> json, int from)
    {
        int position = from;
        while (json[position..].IndexOfAny(QuoteOrInitial) is >= 0 and int distance)
        {
            int start = position + distance;
            position = json[start] == '"' ? EndOfString(json, start) : EndOfWord(json, start);
            bool startsWord = start == 0 || !char.IsAsciiLetterOrDigit((char)json[start - 1]);
            if (startsWord && IsNonFinite(json[start..position]))
            {
                bool isSigned = start > from && json[start - 1] is (byte)'-' or (byte)'+';
                return (isSigned ? start - 1 : start, position);
            }
        }

        return null;
    }

    private static bool IsNonFinite(ReadOnlySpan<byte> word)
    {
        foreach (string known in NonFiniteWords)
        {
            if (Ascii.EqualsIgnoreCase(word, known))
            {
                return true;
            }
        }

        return false;
    }

    private static int EndOfWord(ReadOnlySpan<byte> json, int start)
    {
        int end = start;
        while (end < json.Length && char.IsAsciiLetter((char)json[end]))
        {
            end++;
        }

        return end;
    }

    private static int EndOfString(ReadOnlySpan<byte> json, int openingQuote)
    {
        int position = openingQuote + 1;
        while (position < json.Length && json[position] != '"')
        {
            position += json[position] == '\\' ? 2 : 1;
        }

        return Math.Min(position + 1, json.Length);
    }
}
