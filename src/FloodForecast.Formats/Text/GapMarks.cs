using System.Buffers;
using System.Text.RegularExpressions;

namespace FloodForecast.Formats.Text;

/// <summary>The ways in which files and messages say that there is no value.</summary>
internal static partial class GapMarks
{
    /// <summary>Runs of nines that are this long are marks. Shorter ones may be values.</summary>
    private const int FewestNines = 6;

    private const int MostNines = 12;

    /// <summary>A mark that was converted and rounded is still this close, as a share of itself.</summary>
    private const double RoundingShare = 2e-6;

    private static readonly HashSet<string> Words = new(
        [
            .. "na n/a n.a. n.a nan -nan +nan nat <na> null (null) \\N none nil nd n.d. n/d m missing".Split(' '),
            .. "nodata no_data novalue gap x inf -inf +inf infinity -infinity err error xxx,xxx xxx.xxx".Split(' '),
            .. "unavailable unknown undefined offline invalid fault failed timeout ovf overflow miss mis".Split(' '),
            .. "no data|no value|no reading|not available|not recorded|not measured|bad input".Split('|'),
            .. "ka k.a. n.v. lücke luecke fehlt fehlwert ausfall fehler ontbreekt hiaat mangler saknas".Split(' '),
            .. "lacune manquant manquante absent s/d s.d. s/i falha falta faltante mancante brak puuttuu".Split(' '),
            .. "kein wert|keine daten|sin dato|sin datos|sem dado|sem dados|brak danych|нет данных".Split('|'),
            .. "нет н/д пропуск 欠測 欠 閉局 未登録 未収集 缺测 缺測 缺失 无数据 결측".Split(' '),
            // A spreadsheet's errors.
            .. "#n/a #nv #n/d #n/b #н/д #value! #wert! #valeur! #div/0! #num! #zahl! #ref! #null!".Split(' '),
            // The USGS's codes for why there is no value, and California's for a stage outside the rating.
            .. "ice eqp ssn bkw dis dry fld mnt pr rat tst zfl brt art".Split(' '),
        ],
        StringComparer.OrdinalIgnoreCase
    );

    private static readonly SearchValues<char> Placeholders = SearchValues.Create("-–—−－*?./_# ");

    /// <summary>Long runs of nines, and the ends of 32-bit numbers.</summary>
    private static readonly double[] Numbers =
    [
        .. Enumerable.Range(FewestNines, MostNines - FewestNines + 1).Select(nines => Math.Pow(10, nines) - 1),
        int.MaxValue,
        -(double)int.MinValue,
        uint.MaxValue,
    ];

    /// <summary>What −99999 and −999999 become when a program converts them with the values.</summary>
    private static readonly double[] ConvertedNumbers =
    [
        .. new[] { Units.Foot, Units.Foot * Units.Foot * Units.Foot, 0.01, 0.001 }.Select(size => -999_999 * size),
        .. new[] { Units.Foot, Units.Foot * Units.Foot * Units.Foot }.Select(size => -99_999 * size),
    ];

    /// <summary>Whether a cell is empty, or is a word or a sign for no value.</summary>
    public static bool IsGap(string text) =>
        !text.AsSpan().ContainsAnyExcept(Placeholders)
        || Words.Contains(text)
        || (text[0] == '#' && ErrorNumber().IsMatch(text));

    /// <summary>
    /// Whether a number, as written, is a mark whatever stands beside it, as 999999999 is. Those such as 9999, which
    /// may also be values, are in <c>ReadingScreen.IsMissingMark</c>.
    /// </summary>
    public static bool IsGap(double written)
    {
        const double SmallestMark = 999;
        double size = Math.Abs(written);
        if (size < SmallestMark)
        {
            return false;
        }

        return Numbers.Contains(Math.Floor(size)) || (written < 0 && IsConvertedMark(written));
    }

    private static bool IsConvertedMark(double written)
    {
        foreach (double mark in ConvertedNumbers)
        {
            if (Math.Abs(written - mark) <= RoundingShare * -mark)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Matches a logger's error number, such as <c>#-1</c>.</summary>
    [GeneratedRegex("^#-[0-9]{1,4}$")]
    private static partial Regex ErrorNumber();
}
