using System.Text.RegularExpressions;
using FloodForecast.Forecasting;
using FloodForecast.Formats.History.Layout;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Dialects;

/// <summary>
/// Judges a column of quality codes, by the legend in the table's titles or else by their words. The user is told if
/// some are not understood.
/// </summary>
internal sealed partial class QualityColumn(TableSource table, int column)
{
    /// <summary>A column with more different cells than this holds remarks, which are not worth remembering.</summary>
    private const int MostCodes = 1000;

    private const int LongestCodeInLegend = 8;

    private readonly Dictionary<string, bool> _isBadByCode = [];
    private bool _hasNoted;

    private string Heading => table.Layout.HeadingOf(column);

    /// <summary>Judges by the heading. A status may be of anything, so it must also hold a quality word.</summary>
    public static bool IsOne(TableLayout layout, int column)
    {
        bool IsQualityWord(string cell) => cell.Any(char.IsLetter) && QualityCodes.Judge(cell) != Quality.Unknown;
        string heading = layout.HeadingOf(column);
        bool isStatus = StatusHeading().IsMatch(heading) && !layout.HoldsNumbers(column);
        return QualityCodes.IsHeading(heading)
            || (isStatus && layout.Sample.Any(row => IsQualityWord(row[column])))
            || (ValidHeading().IsMatch(heading) && layout.Sample.All(row => row[column] is "0" or "1"))
            || (RemarkHeading().IsMatch(heading) && HoldsVerdicts(layout.CellsOf(column)));
    }

    /// <summary>A remark of one word, such as "invalid", is a verdict. "Fault mended" is not.</summary>
    private static bool HoldsVerdicts(string[] remarks) =>
        remarks.Any(QualityCodes.IsBad) && remarks.All(remark => remark.All(char.IsLetter));

    public bool Rejects(Row row)
    {
        string code = row[column];
        if (!_isBadByCode.TryGetValue(code, out bool isBad))
        {
            isBad = IsBad(code);
            if (_isBadByCode.Count < MostCodes)
            {
                _isBadByCode.Add(code, isBad);
            }
        }

        return isBad;
    }

    private bool IsBad(string code)
    {
        Quality quality = ByWords(code);
        if (quality == Quality.Unknown && _isBadByCode.Count < MostCodes)
        {
            quality = ByLegend(code);
        }

        if (quality == Quality.Unknown && !_hasNoted)
        {
            _hasNoted = true;
            table.File.NoteOnce(
                $"codes under {Heading.Quoted()} such as {code.Quoted()} are not understood, "
                    + "so they are not used and their values are kept."
            );
        }

        return quality == Quality.Bad;
    }

    /// <summary>Under "flag" or "status", true may mean that a value is sound or that an alarm is on.</summary>
    private Quality ByWords(string code)
    {
        if (code is "0" or "1" && ValidHeading().IsMatch(Heading))
        {
            return code == "1" ? Quality.Usable : Quality.Bad;
        }

        bool isYesOrNo = code.ToUpperInvariant() is "TRUE" or "FALSE" or "YES" or "NO";
        bool isUnclear = isYesOrNo && !SoundnessHeading().IsMatch(Heading);
        return isUnclear ? Quality.Unknown : QualityCodes.Judge(code);
    }

    /// <summary>Looks for an entry such as <c>3 = suspect</c> or <c>$:missing</c>.</summary>
    private Quality ByLegend(string code)
    {
        if (code.Length > LongestCodeInLegend)
        {
            return Quality.Unknown;
        }

        const string Joint = @"(?: ?[:=] ?| - )";
        const string UpToNextEntry = $@"(?=[,;]|\s+\S+{Joint}|$)";
        string entry = $@"(?<![^\s,;:(#]){Regex.Escape(code)}{Joint}(?<found>\p{{L}}.*?){UpToNextEntry}";
        return table.Layout.FindInTitles(entry) is { } meaning ? QualityCodes.Judge(meaning) : Quality.Unknown;
    }

    [GeneratedRegex(
        "^((data|sensor|reading|value|is)[ _]?)?(status|state|ok|statut|estado|stato|zustand|статус|状態|状态|상태"
            + @"|valid(at\w+|ez|ade|ité|aci[óo]n)?|g(ü|ue)ltig(keit)?|plausib\w+|bewertung|pr(ü|ue)fung|check|condition)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex StatusHeading();

    [GeneratedRegex("^(is[ _]?)?(valid[eo]?|g(ü|ue)ltig|geldig)$", RegexOptions.IgnoreCase)]
    private static partial Regex ValidHeading();

    [GeneratedRegex(
        "^(remarks?|comments?|notes?|bemerkung(en)?|kommentar|remarques?|commentaires?|observaci[óo]n(es)?|opmerking)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex RemarkHeading();

    [GeneratedRegex("(valid(ity)?|quality|ok)$", RegexOptions.IgnoreCase)]
    private static partial Regex SoundnessHeading();
}
