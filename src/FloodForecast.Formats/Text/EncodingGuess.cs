using System.Text;
using System.Text.Unicode;

namespace FloodForecast.Formats.Text;

/// <summary>
/// Chooses among UTF-8 and the code pages by the words of a whole file. A table may have only two or three words that
/// are not ASCII, which is too few for the detectors that are made for prose.
/// </summary>
internal static class EncodingGuess
{
    private const int BlockBytes = 1 << 16;
    private const int ChineseCodePage = 936;
    private const int MostWords = 500;
    private const int LongestWordBytes = 200;

    /// <summary>In all the encodings, a byte up to this one is a digit or a sign, and no part of a letter.</summary>
    private const byte LastSeparator = 0x3F;

    public static Encoding Of(Stream bytes)
    {
        if (IsUtf8(bytes))
        {
            return ChineseThatPassesForUtf8(bytes) ?? Encoding.UTF8;
        }

        byte[][] words = WordsBeyondAscii(bytes);
        double CostIn(WritingSystem system) => system.Rarity + words.Sum(system.CostOf);
        WritingSystem likeliest = WritingSystem.All.MinBy(CostIn)!;
        bool isMostlyUtf8 = words.Sum(word => DamagedUtf8.CostOf(word)) < CostIn(likeliest);
        return isMostlyUtf8 ? DamagedUtf8.Encoding : likeliest.Encoding;
    }

    public static bool IsUtf8(Stream bytes) => Blocks(bytes).All(block => Utf8.IsValid(block.Span));

    /// <summary>水位 in GBK is also sound UTF-8, for a phonetic sign and a Greek letter, which nobody writes.</summary>
    private static Encoding? ChineseThatPassesForUtf8(Stream bytes)
    {
        HashSet<string> found = [];
        AddWords(Blocks(bytes).FirstOrDefault().Span, found);
        byte[][] words = [.. found.Select(Encoding.Latin1.GetBytes)];
        WritingSystem chinese = WritingSystem.All.First(system => system.CodePage == ChineseCodePage);
        bool hasPhoneticSign = words.Any(word =>
            Encoding.UTF8.GetString(word).AsSpan().ContainsAnyInRange('\u02C0', '\u02FF')
        );
        return hasPhoneticSign && words.All(chinese.IsCommon) ? chinese.Encoding : null;
    }

    /// <summary>Each word counts once, so that a station's name on every row does not outweigh the headings.</summary>
    private static byte[][] WordsBeyondAscii(Stream bytes)
    {
        HashSet<string> words = [];
        foreach (ReadOnlyMemory<byte> block in Blocks(bytes).TakeWhile(_ => words.Count < MostWords))
        {
            AddWords(block.Span, words);
        }

        return [.. words.Select(Encoding.Latin1.GetBytes)];
    }

    private static void AddWords(ReadOnlySpan<byte> rest, HashSet<string> words)
    {
        while (words.Count < MostWords && rest.IndexOfAnyInRange<byte>(0x80, 0xFF) is >= 0 and int found)
        {
            rest = rest[(rest[..found].LastIndexOfAnyInRange<byte>(0, LastSeparator) + 1)..];
            int separator = rest.IndexOfAnyInRange<byte>(0, LastSeparator);
            int length = separator < 0 ? rest.Length : separator;
            words.Add(Encoding.Latin1.GetString(rest[..Math.Min(length, LongestWordBytes)]));
            rest = rest[length..];
        }
    }

    /// <summary>
    /// Gives the whole stream in blocks that end between characters. Each lasts until the next is asked for.
    /// </summary>
    private static IEnumerable<ReadOnlyMemory<byte>> Blocks(Stream bytes)
    {
        var buffer = new byte[BlockBytes];
        bytes.Position = 0;
        while (bytes.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false) is > 0 and int read)
        {
            int length = read < buffer.Length ? read : LengthOfWholeCharacters(buffer);
            bytes.Position -= read - length;
            yield return buffer.AsMemory(0, length);
        }
    }

    /// <summary>Cuts after the last separator or, if there is none, before the last first byte of UTF-8.</summary>
    private static int LengthOfWholeCharacters(ReadOnlySpan<byte> block)
    {
        int separator = block.LastIndexOfAnyInRange<byte>(0, LastSeparator);
        int length = separator >= 0 ? separator + 1 : block.LastIndexOfAnyExceptInRange<byte>(0x80, 0xBF);
        return length > block.Length / 2 || separator >= 0 ? length : block.Length;
    }
}
