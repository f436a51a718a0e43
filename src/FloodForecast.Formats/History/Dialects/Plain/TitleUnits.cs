using System.Text.RegularExpressions;
using FloodForecast.Formats.History.Layout;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Dialects.Plain;

/// <summary>
/// The units that a table's titles state: one for each channel that they name, or one for the whole table.
/// </summary>
internal sealed partial class TitleUnits
{
    private readonly Dictionary<string, string> _byHeading = [];
    private readonly List<string> _labelled = [];
    private readonly List<string> _unlabelled = [];

    /// <param name="headings">Those of the columns of values.</param>
    private TitleUnits(IEnumerable<string> lines, string[] headings)
    {
        string[] titles = [.. lines.Select(title => title.Trim('#', ' '))];
        string? channel = null;
        for (int i = 0; i < titles.Length; i++)
        {
            string title = titles[i];
            string? named = HeadingNamedIn(title, headings);
            string? labelled = LabelledUnit(title, next: titles.ElementAtOrDefault(i + 1) ?? "");
            if (labelled is not null)
            {
                Add(named ?? channel, labelled, _labelled);
                channel = null;
            }
            else if (UnitAtEndOf(title) is { } unit)
            {
                Add(named, unit, SeriesNames.IsOtherQuantity(title) ? [] : _unlabelled);
            }
            else if (named is not null && title.EndsWith(named, StringComparison.OrdinalIgnoreCase))
            {
                channel = named;
            }
            else
            {
                _unlabelled.AddRange(UnitsWithin(title));
            }
        }
    }

    /// <summary>
    /// The different units that the titles state without saying what for. Labelled ones come before others.
    /// </summary>
    public string[] General => [.. (_labelled.Count > 0 ? _labelled : _unlabelled).Distinct()];

    /// <summary>Reads a table's titles or, if they state no unit, its footer.</summary>
    /// <param name="headings">Those of the columns of values.</param>
    public static TitleUnits In(TableSource table, string[] headings)
    {
        var above = new TitleUnits(table.Layout.Titles.Concat(NotesAmongHeadings(table.Layout)), headings);
        bool statesUnit = above.General.Length + above._byHeading.Count > 0;
        return statesUnit
            ? above
            : new TitleUnits(table.Footer.Where(line => MaySpeakOfValues(line, headings)), headings);
    }

    /// <summary>Gives the unit that the titles state for one column by its name, or null.</summary>
    public string? Of(string heading) => _byHeading.GetValueOrDefault(heading);

    /// <summary>A footer has remarks of all kinds, such as <c>Accuracy in mm</c>.</summary>
    private static bool MaySpeakOfValues(string line, string[] headings) =>
        UnitLabel().IsMatch(line)
        || Readings().IsMatch(line)
        || SeriesNames.NamesQuantity(line)
        || HeadingNamedIn(line, headings) is not null;

    /// <summary>Some exports put their notes in the row of headings, beyond the last column of data.</summary>
    private static IEnumerable<string> NotesAmongHeadings(TableLayout layout) =>
        layout
            .Headings.Skip(layout.Sample.Max(row => row.Cells.Length))
            .Where(cell => cell.Contains(" in ", StringComparison.Ordinal));

    /// <summary>Takes the longest, so that "Level 2" is not taken for "Level".</summary>
    private static string? HeadingNamedIn(string title, string[] headings) =>
        headings.Where(heading => HasWords(title, heading)).MaxBy(heading => heading.Length);

    private static bool HasWords(string title, string words)
    {
        int start = words.Length == 0 ? -1 : title.IndexOf(words, StringComparison.OrdinalIgnoreCase);
        return start >= 0
            && !char.IsLetterOrDigit(title.ElementAtOrDefault(start - 1))
            && !char.IsLetterOrDigit(title.ElementAtOrDefault(start + words.Length));
    }

    /// <summary>Reads <c>Unit: cm</c>, and a label that has its unit on the next line.</summary>
    private static string? LabelledUnit(string title, string next)
    {
        Match match = UnitLabel().Match(UnitSpellings.Narrow(title));
        if (!match.Success)
        {
            return null;
        }

        string rest = match.Groups["rest"].Value.Trim(' ', ';', ',');
        bool isLabelAlone = rest.Length == 0 && match.Index == 0;
        string written = isLabelAlone ? next : rest;
        string whole = Units.Plain(written);
        string firstWord = Units.Plain(written.Split(' ', ',', ';', ')')[0]);
        if (new[] { whole, firstWord }.FirstOrDefault(Units.IsKnown) is { } known)
        {
            return known;
        }

        // "Unit: North 2" names a logger, and "Hydrologic unit: Upper Alder" a basin.
        bool isPlainLabel = match.Index == 0 && match.Groups["colon"].Success && !isLabelAlone;
        bool isUnit = UnitSpellings.IsOfOtherQuantity(whole) || Units.RainRate.ContainsKey(whole);
        return isUnit || (isPlainLabel && HeadingUnits.LooksLikeUnit(whole)) ? whole : null;
    }

    /// <summary>Reads <c>Stages in cm</c>. The unit of <c>Datum: 512.3 ft</c> says nothing of the values.</summary>
    private static string? UnitAtEndOf(string title) =>
        EndsInQuantity().IsMatch(title) || AboutTheSite().IsMatch(title) ? null : SeriesNames.UnitIn(title);

    /// <summary>Reads <c>Water level (cm) at Alder</c> and <c>Values are in feet above the datum</c>.</summary>
    private static IEnumerable<string> UnitsWithin(string title) =>
        from match in UnitInSentence().Matches(title)
        let subject = title[..match.Index]
        where SeriesNames.NamesQuantity(subject) || Readings().IsMatch(subject)
        where !AboutTheSite().IsMatch(subject) && !SeriesNames.IsOtherQuantity(subject)
        let unit = Units.Plain(match.Groups["unit"].Value)
        where Units.IsKnown(unit)
        select unit;

    private void Add(string? heading, string unit, List<string> general)
    {
        if (heading is null)
        {
            general.Add(unit);
        }
        else
        {
            _byHeading.TryAdd(heading, unit);
        }
    }

    [GeneratedRegex(
        $@"(?<!\p{{L}})({Units.UnitWord})([ _]?(name|symbol|code|of measure(ment)?))?(?!\p{{L}})\s*(?<colon>[:=])?\s*(?<rest>.*)",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex UnitLabel();

    /// <summary>A number after it, as in <c>Alarm level (cm): 350</c>, is what the unit belongs to.</summary>
    [GeneratedRegex(@"(\b(in|en|em) |[(\[])(?<unit>[\p{L}3³/]+)(?=[)\] ,.;])(?![^0-9]*[:=;,)\]] ?-?[0-9])")]
    private static partial Regex UnitInSentence();

    [GeneratedRegex(
        @"\b(values|levels|stages|heights|flows|readings|(mess)?werte|valeurs|valores)\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Readings();

    [GeneratedRegex(@"[0-9][ (\[]*[^0-9 ]+$")]
    private static partial Regex EndsInQuantity();

    [GeneratedRegex(@"\b(altitude|offset|catchment|easting|northing|pegelnull(punkt)?)\b", RegexOptions.IgnoreCase)]
    private static partial Regex AboutTheSite();
}
