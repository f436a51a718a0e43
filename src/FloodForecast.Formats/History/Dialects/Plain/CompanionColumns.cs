using System.Text.RegularExpressions;
using FloodForecast.Formats.History.Layout;

namespace FloodForecast.Formats.History.Dialects.Plain;

/// <summary>Says which values each column of qualities, or each column of units, speaks for.</summary>
/// <param name="companions">The columns of one kind: all of qualities, or all of units.</param>
internal sealed partial class CompanionColumns(TableLayout layout, int[] companions, int[] values)
{
    public int[] All => companions;

    /// <summary>Gives the columns that speak for a column of values.</summary>
    public int[] Of(int value) => Array.FindAll(companions, companion => OwnersOf(companion).Contains(value));

    /// <summary>Whether a column speaks for these values and no others.</summary>
    public bool HasOwn(int value) => Of(value).Any(companion => OwnersOf(companion).Length == 1);

    private static string[] WordsOf(string heading) =>
        [.. Word().Matches(heading).Select(word => word.Value.ToUpperInvariant())];

    /// <summary>
    /// One that shares words with a value's heading, as <c>level_flag</c> does, is that value's. Those that all stand
    /// together are for the whole row. Any other is for the value before it.
    /// </summary>
    private int[] OwnersOf(int companion)
    {
        if (values.Length <= 1)
        {
            return IsOfOtherQuantity(companion) ? [] : values;
        }

        string[] words = WordsOf(layout.HeadingOf(companion));
        int SharedWords(int value) => WordsOf(layout.HeadingOf(value)).Intersect(words).Count();
        int most = values.Max(SharedWords);
        if (most > 0)
        {
            return Array.FindAll(values, value => SharedWords(value) == most);
        }

        bool standTogether = companions[^1] - companions[0] < companions.Length;
        bool isBetweenValues = values[0] < companion && companion < values[^1];
        if (standTogether && !IsOfOtherQuantity(companion) && (!isBetweenValues || words.Length == 1))
        {
            return values;
        }

        bool comeFirst = companions[0] < values[0] && companions[^1] < values[^1];
        return comeFirst
            ? [.. values.Where(value => value > companion).Take(1)]
            : [.. values.Where(value => value < companion).TakeLast(1)];
    }

    private bool IsOfOtherQuantity(int companion) =>
        SeriesNames.IsOtherQuantity(layout.HeadingOf(companion))
        && !(values is [int only] && SeriesNames.IsOtherQuantity(layout.HeadingOf(only)));

    [GeneratedRegex(@"\p{Lu}?[\p{Ll}\p{Lo}]+|\p{Lu}+(?!\p{Ll})|[0-9]+")]
    private static partial Regex Word();
}
