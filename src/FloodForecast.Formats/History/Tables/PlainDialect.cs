using System.Text.RegularExpressions;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Tables;

/// <summary>A table of anyone's making, wide or long.</summary>
internal static partial class PlainDialect
{
    public static TableDialect Of(TableLayout layout, string path, string stem, HistoryOptions options)
    {
        string Heading(int column) => layout.Headings.ElementAtOrDefault(column) ?? "";
        int[] others = [.. Enumerable.Range(0, layout.Headings.Length > 0 ? layout.Headings.Length : layout.Sample[0].Cells.Length).Except([.. layout.Times.Columns, layout.Times.ZoneColumn])];
        (int unit, int flag) = (layout.Column("unit", "units", "einheit", "unit_of_measure"), layout.Column("flag", "quality"));
        int[] keys = options.SeriesColumn is { } named && layout.Column(named) is >= 0 and int given ? [given] : Keys(layout, [.. others.Except([unit, flag])]);
        int[] values = [.. others.Except([.. keys, unit, flag]).Where(column => (Heading(column).Length > 0 || layout.Headings.Length == 0) && !IsText(layout, column))];
        values = values.Length > 0 ? values : [.. others.Except([.. keys, unit, flag])];
        string? titled = Units.Plain(layout.Titled("units?|einheit|unit[eé]")?.Split(' ')[0] ?? "") is var word && Units.IsKnown(word) ? word : layout.Titles.Select(Series.UnitIn).FirstOrDefault(one => one is not null);
        if (layout.Headings.Length == 0)
        {
            options.Note($"{path} has no headings, so its series are named after it.");
        }

        SeriesName Describe(int column, Row row)
        {
            string key = string.Join('_', keys.Select(one => row[one]).Where(cell => cell.Length > 0));
            string heading = layout.Headings.Length > 0 ? Heading(column) : values.Length == 1 ? stem : $"{stem}_{column + 1}";
            string name = key.Length == 0 ? heading : values.Length == 1 || heading.Equals("value", StringComparison.OrdinalIgnoreCase) ? key : $"{key}_{heading}";
            string? written = new[] { row[unit], layout.Units.ElementAtOrDefault(column) }.Select(cell => Units.Plain(cell ?? "")).FirstOrDefault(cell => cell.Length > 0 && cell != "-");
            bool fitsTitle = titled is not null && Units.Discharge.ContainsKey(titled) == (new Series(heading, path, []).IsDischarge || (values.Length == 1 && Units.Discharge.ContainsKey(titled)));
            return new SeriesName(name, written ?? Series.UnitIn(heading) ?? Series.UnitIn(key) ?? (fitsTitle ? titled : null), name == heading ? "" : $"{key} {heading}");
        }

        return new TableDialect("a table", [.. values.Select(column => new ValueColumn(column, row => Describe(column, row)) { IsRejected = flag < 0 ? null : row => BadFlag().IsMatch(row[flag]) })])
        {
            Keys = keys.Length > 0 && unit >= 0 ? [.. keys, unit] : unit >= 0 ? [unit] : keys,
            Zone = Zones.In(string.Join(' ', layout.Times.Columns.Select(column => $"{Heading(column)} {layout.Units.ElementAtOrDefault(column)}")))
                ?? Zones.In(layout.Titled("time ?zone|zeitzone|utc offset|times? (?:are |is )?in") ?? ""),
        };
    }

    private static bool IsText(TableLayout layout, int column) =>
        layout.Sample.Select(row => row[column]).Where(cell => !NumberColumn.IsMissing(cell)).ToArray() is { Length: > 0 } cells && cells.All(cell => new NumberColumn().Read(cell, 0) is null && NumberColumn.WithUnit(cell) is null);

    /// <summary>By their headings, or else the column of words that tells apart rows with one time.</summary>
    private static int[] Keys(TableLayout layout, int[] columns)
    {
        int[] named = [.. columns.Where(column => KeyHeading().IsMatch(layout.Headings.ElementAtOrDefault(column) ?? "") && (IsText(layout, column) || IsCode(layout, column)))];
        int times = layout.Sample.DistinctBy(layout.Times.Text).Count();
        return layout.Column("series") is >= 0 and int series ? [series]
            : named.Length > 0 && named.Length < columns.Length ? named
            : [.. columns.Where(column => IsText(layout, column) && layout.Sample.DistinctBy(row => (layout.Times.Text(row), row[column])).Count() >= 1.5 * times).Take(1)];
    }

    /// <summary>Whole numbers that repeat, unlike a record's count or a stage in centimetres under the heading "Pegel".</summary>
    private static bool IsCode(TableLayout layout, int column) => layout.Sample.All(row => row[column].All(char.IsAsciiDigit))
        && layout.Sample.DistinctBy(row => row[column]).Count() is var codes && (codes == 1 || codes <= 1.2 * layout.Sample.Length / layout.Sample.DistinctBy(layout.Times.Text).Count() || layout.Sample[0][column].Length > 4);

    [GeneratedRegex(
        "^((station|site|gauge|gage|location|sensor|device|monitoring_location|parameter|variable)([ _]?(id|no|nr|name|code|number))?|id|name|measure|quantity|messstelle|pegel|estacao)$", RegexOptions.IgnoreCase)]
    private static partial Regex KeyHeading();

    [GeneratedRegex("^(bad|invalid|missing|suspect|fail(ed)?|undated|future|range|clock|spike|rate|stuck|marked)$", RegexOptions.IgnoreCase)]
    private static partial Regex BadFlag();
}
