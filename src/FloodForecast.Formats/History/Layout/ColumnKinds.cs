using System.Text.RegularExpressions;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Layout;

/// <summary>Knows the columns that hold no measurements: counters, ids, coordinates, codes and remarks.</summary>
internal static partial class ColumnKinds
{
    /// <summary>Numbers that go up by one in every row for this long count the rows.</summary>
    private const int ShortestCount = 3;

    public static bool IsHeadedAsNoMeasurement(string heading)
    {
        string words = HeadingWords.Spaced(heading);
        return Bookkeeping().IsMatch(words) || Code().IsMatch(words) || HeadingWords.NamesPartOfTime(heading);
    }

    /// <summary>Whether a column's numbers are of the row or the station, and not of the river.</summary>
    public static bool IsNoMeasurement(TableLayout layout, int column)
    {
        string heading = layout.HeadingOf(column);
        bool hasUnit = SeriesNames.UnitIn(heading) is not null || Units.IsKnown(Units.Plain(layout.UnitOf(column)));
        bool isFixedPlace = Place().IsMatch(HeadingWords.Spaced(heading)) && IsFixed(layout, column);
        return isFixedPlace || (!hasUnit && (IsHeadedAsNoMeasurement(heading) || CountsRows(layout, column)));
    }

    /// <summary>
    /// Whether a column tells how good a reading is, or who took it, and so never which series it is of.
    /// </summary>
    public static bool IsRemark(string heading) =>
        QualityCodes.IsHeading(heading) || RemarkHeading().IsMatch(HeadingWords.Spaced(heading));

    /// <summary>Whether all of a column's words are flags, tendencies or the like, and none is a name.</summary>
    public static bool AreRemarks(IEnumerable<string> words) => words.All(IsRemarkWord);

    private static bool IsRemarkWord(string word) =>
        RemarkWord().IsMatch(word) || QualityCodes.Judge(word) != Quality.Unknown;

    /// <summary>A few stations give a few places, but a water level's elevation changes from row to row.</summary>
    private static bool IsFixed(TableLayout layout, int column)
    {
        bool isOneOfPair =
            layout.HasColumn("x") && layout.HasColumn("y") && layout.Width > layout.Times.Columns.Length + 2;
        bool isAxis = layout.HeadingOf(column).Length == 1;
        return isAxis ? isOneOfPair : layout.Sample.Length > 1 && layout.CellsOf(column).Distinct().Count() == 1;
    }

    /// <summary>A count comes before the times. After them it might be a river that rises steadily.</summary>
    private static bool CountsRows(TableLayout layout, int column)
    {
        string[] cells = layout.CellsOf(column);
        if (
            column > layout.Times.Columns[0]
            || cells.Length < ShortestCount
            || !long.TryParse(cells[0], out long first)
        )
        {
            return false;
        }

        return cells.Index().All(cell => long.TryParse(cell.Item, out long number) && number == first + cell.Index);
    }

    [GeneratedRegex(
        """
            ^( \#|n[or]|n[°º]|index|idx|row|line|rec(ord)?|seq(uence)?|scan|entry|f\ ?cnt|unnamed:\ 0|table|result
             | (row|line|rec(ord)?|seq(uence)?|scan|sample|serial|lfd)\ ?(no|nr|num|number|\#)
             | ([0-9]+\ )?ms|millis(econds)?|elapsed.*|epoch|unix(\ ?time)?|time\ ?stamp|utc\ offset
             | (station\ |site\ |dec\ )?(lat|lon|long|lng|latitude|longitude|latitud|longitud|easting|northing)
               (\ va|\ ?\(.*\))?
             | qn(\ [0-9]+)?|epsg|srid|rechtswert|hochwert|alfanumeriekewaarde
            )$
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Bookkeeping();

    [GeneratedRegex(
        @"(^|\ )(id|code|cd|kode|c[óo]digo|type|status|statut|symbol|sym|correction|approval( level)?)$|^(id|code|c[óo]digo)\ ",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Code();

    [GeneratedRegex(@"^([xy]$|(station |site )?(altitude|alt|elev|elevation)\b)", RegexOptions.IgnoreCase)]
    private static partial Regex Place();

    [GeneratedRegex(
        """
            status|statut|estado|approv|valid|remark|comment|observa[cç]|bemerk|kommentar|opmerking|remarque|hinweis
            | \b(notes?|correction|notitie|sym|symbol|cd|observer|operator|user|by|trend|tenden\w+|weather|season|alarm|alert)\b
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex RemarkHeading();

    /// <summary>Matches a letter or a sign, a tendency, and the English name of a day, a month or a season.</summary>
    [GeneratedRegex(
        """
            ^( \P{N}|rising|falling|steady|stable|spring|summer|autumn|fall|winter
             | (mon|tue|wed|thu|fri|sat|sun)([a-z]{0,3}day)?
             | (jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(uary|ruary|ch|il|e|y|ust|tember|ober|ember)?
            )$
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex RemarkWord();
}
