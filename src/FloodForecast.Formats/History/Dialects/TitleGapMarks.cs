using System.Text.RegularExpressions;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Dialects;

/// <summary>Finds the marks for no value that a table declares, as in <c>Missing value: -1</c>.</summary>
internal static partial class TitleGapMarks
{
    private const string Label = """
        (?i: missing([\ _]?(values?|data))?([\ _]?(code|mark(er)?|indicator|flag))?|no[\ _]?data([\ _]?value)?
           | _?(fill|null|error|invalid|gap|na)[\ _]?(value|code)s?|missval|fehl(er)?(werte?|kennung)|l(ü|ue)cken?(wert)?
           | valeurs?\ manquantes?|lacunes?|(datos?|valor(es)?)\ (faltantes?|ausentes?)|sin\ datos?|hiaat(waarde)?
           | ontbrekende\ waarden?|нет\ данных|欠測値?|缺测值?|缺失值|결측[값치]?
        )
        """;

    public static string[] In(TableSource table) =>
        [
            .. table
                .Layout.Titles.Concat(table.Layout.Headings)
                .Concat(table.Footer)
                .SelectMany(title => Declaration().Matches(title))
                .Select(match => match.Groups["mark"].Value)
                .Where(CannotBeCount)
                .Distinct(),
        ];

    /// <summary>"Missing values: 12" says how many there are.</summary>
    private static bool CannotBeCount(string mark) =>
        NumberCell.ValueOf(mark) is not { } number || number < 0 || RepeatedDigit().IsMatch(mark);

    [GeneratedRegex(
        $$"""
            (?<!\p{L}) {{Label}}
            ( \s*[:=]\s* | \s+((is|are)\s+)?((marked|coded|shown|given|indicated|represented)\s+)?((as|by|with)\s+)? )
            ["']? (?<mark>-?[0-9]+([.,][0-9]+)? | (?<=[:="']\s*)[^\s"',;0-9]{1,8}(?=["']|\s*$)) (?![0-9%-])
            | (?<![\w.,-]) (?<mark>-?[0-9]+([.,][0-9]+)? | [^\w\s:=,;]{1,4})
              ( \s*[:=]\s* | \s+(means|indicates|denotes|marks)\s+(a\s+)? ) {{Label}} (?!\p{L})
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Declaration();

    [GeneratedRegex(@"^([7-9])(\1|[.,]){2,}([.,]0+)?$")]
    private static partial Regex RepeatedDigit();
}
