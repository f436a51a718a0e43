using System.Globalization;
using System.Text;

namespace FloodForecast.Formats.Text;

/// <summary>Makes texts that look the same be the same.</summary>
internal static class CellText
{
    /// <summary>What a decoder puts in place of bytes that it cannot read.</summary>
    public const char StrayByte = '\uFFFD';

    /// <summary>
    /// Drops the characters that cannot be seen, makes every kind of space a plain one, and trims blanks and stray
    /// bytes from the ends. Plain text costs next to nothing.
    /// </summary>
    public static string Clean(string text)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            return text.Trim();
        }

        var seen = new StringBuilder(text.Length);
        foreach (char character in text)
        {
            if (char.IsWhiteSpace(character))
            {
                seen.Append(char.IsAscii(character) ? character : ' ');
            }
            else if (!IsUnseen(character))
            {
                seen.Append(character);
            }
        }

        return seen.ToString().Trim(StrayByte).Trim();
    }

    private static bool IsUnseen(char character) =>
        char.GetUnicodeCategory(character) is UnicodeCategory.Format or UnicodeCategory.Control;
}
