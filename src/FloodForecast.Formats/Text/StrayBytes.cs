using System.Text;

namespace FloodForecast.Formats.Text;

/// <summary>
/// Knows a cell that one stray byte has spoilt. The byte may have been added, or have replaced another.
/// </summary>
internal static class StrayBytes
{
    /// <summary>More spoilt cells than this are a habit of the file's writer, and no accident.</summary>
    public const int MostInSeries = 2;

    /// <summary>Gives a text without its only character beyond ASCII, or null if it has none or several.</summary>
    public static string? Without(string text)
    {
        string plain = string.Concat(text.Where(char.IsAscii));
        bool isLimit = text.AsSpan().ContainsAny('≤', '≥');
        return plain.Length == text.Length - 1 && !isLimit ? plain : null;
    }

    /// <summary>Whether a name is another with one character beyond ASCII added, or put for one of ASCII.</summary>
    public static bool IsSpoilt(string name, string sound)
    {
        int at = name.AsSpan().CommonPrefixLength(sound);
        if (at == name.Length || Ascii.IsValid(name[at]))
        {
            return false;
        }

        ReadOnlySpan<char> rest = name.AsSpan(at + 1);
        bool mayReplace = at < sound.Length && Ascii.IsValid(sound[at]);
        return rest.SequenceEqual(sound.AsSpan(at)) || (mayReplace && rest.SequenceEqual(sound.AsSpan(at + 1)));
    }
}
