using System.Text.RegularExpressions;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Files;

/// <summary>One search for the series that a user means by some name.</summary>
/// <param name="wanted">The quantity that is preferred.</param>
/// <param name="isWholeWords">Whether the name must be whole words of the text that it is found in.</param>
internal sealed class SeriesSearch(SeriesCatalog catalog, string name, Measure wanted, bool isWholeWords)
{
    /// <summary>A name with more characters than this is too long to type, and would make a poor gauge's id.</summary>
    private const int LongestName = 40;

    /// <summary>Whether some words stand in a text, in any case, with no letter or digit on either side.</summary>
    public static bool HasWholeWords(string text, string words)
    {
        const string LetterOrDigit = @"[\p{L}\p{N}]";
        string standingAlone = $"(?<!{LetterOrDigit}){Regex.Escape(words)}(?!{LetterOrDigit})";
        return text.Contains(words, StringComparison.OrdinalIgnoreCase)
            && Regex.IsMatch(text, standingAlone, RegexOptions.IgnoreCase);
    }

    /// <param name="note">Is told when the name is taken to mean another.</param>
    /// <returns>Null if nothing fits.</returns>
    /// <exception cref="InputException">Several different series fit equally well.</exception>
    public Series? Find(Action<string> note)
    {
        Series[] matches = BestMatches();
        if (matches.Length == 0)
        {
            return null;
        }

        Series[] parts = Array.ConvertAll(matches, catalog.PartBehind);
        if (AsOneSeries(matches, parts) is not { } found)
        {
            string names = Suggestion.List(matches.Select(series => series.Name));
            throw new InputException($"{name.Quoted()} could be any of these different gauges or series: {names}.");
        }

        if (found.Name != name && !IsName(found.Place))
        {
            note($"{name.Quoted()} is taken to mean {found.Name.Quoted()}.");
        }

        // A name that only these files give it would be a poor id too, so the user's own is kept.
        bool isQualified = parts.Length == 1 && found.Name != parts[0].Name;
        return isQualified || found.Name.Length > LongestName ? found with { Name = name } : found;
    }

    private Series[] BestMatches()
    {
        if (name.Length == 0)
        {
            return [];
        }

        return MatchesFromBestToWorst().Select(some => some.ToArray()).FirstOrDefault(some => some.Length > 0) ?? [];
    }

    private IEnumerable<IEnumerable<Series>> MatchesFromBestToWorst()
    {
        IEnumerable<Series> suitable = catalog.All.Where(IsWantedQuantity);
        IEnumerable<Series> suitableParts = catalog.Parts.Where(IsWantedQuantity);

        yield return catalog.All.Where(series => series.Name == name);
        yield return catalog.All.Where(series => IsName(series.Name));
        yield return suitable.Where(series => IsName(series.Place));
        yield return catalog.Parts.Where(part => catalog.QualifiedName(part) == name);
        yield return suitable.Where(series => HasName(series.Name));
        yield return suitable.Where(series => HasName(series.Description));
        yield return suitableParts.Where(part => HasName(Path.GetFileName(part.File)));
        yield return suitableParts.Where(part => HasName(SeriesCatalog.FolderAndFileName(part.File)));
        yield return catalog.All.Where(series => MayServe(series) && HasName(series.Name));
        yield return catalog.All.Where(series => MayServe(series) && HasName(series.Description));
    }

    /// <returns>Null if the matches are different series.</returns>
    private Series? AsOneSeries(Series[] matches, Series[] parts)
    {
        if (matches.Length == 1 && catalog.All.Contains(matches[0]))
        {
            return matches[0];
        }

        // The same column in several files, found by the files' own names, may be several years of one gauge.
        bool isOneColumn = parts.DistinctBy(part => part.Name).Count() == 1;
        return isOneColumn && !IsName(parts[0].Name) ? catalog.Join(parts, name) : null;
    }

    private bool IsWantedQuantity(Series series) =>
        series.Measures == wanted && (series.Unit is null || series.IsRain || Units.IsKnown(series.Unit));

    /// <summary>A discharge may give a stage, by a rating. Rain gives neither, and neither gives rain.</summary>
    private bool MayServe(Series series) => series.IsRain == (wanted == Measure.Rain);

    private bool IsName(string text) => text.Equals(name, StringComparison.OrdinalIgnoreCase);

    private bool HasName(string text) =>
        isWholeWords ? HasWholeWords(text, name) : text.Contains(name, StringComparison.OrdinalIgnoreCase);
}
