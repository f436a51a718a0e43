using FloodForecast.Formats.History.Dialects;
using FloodForecast.Formats.History.Layout;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Tables;

/// <summary>An xlsx or xls file. Each sheet that holds a table is read, and the others are passed over.</summary>
internal sealed class WorkbookFormat : IHistoryFormat
{
    private static ReadOnlySpan<byte> XlsSignature => [0xD0, 0xCF, 0x11, 0xE0];

    public bool Recognises(HistorySource file) => file.StartsWith(Sheet.ZipSignature) || file.StartsWith(XlsSignature);

    public Table Read(HistorySource file)
    {
        List<SheetTable> tables = [];
        List<string> others = [];
        foreach (Sheet sheet in Sheet.ReadAll(file))
        {
            if (LayoutFinder.Find([.. sheet.Rows.Take(TableLayout.HeadLength)], file.Options.TimeColumn) is { } layout)
            {
                IEnumerable<Row> data = sheet.Rows.Where(row => row.Line >= layout.Sample[0].Line);
                var table = new TableSource(file, sheet.Name, layout)
                {
                    Footer = Footer.Among(sheet.Rows, layout.Times),
                };
                tables.Add(new SheetTable(sheet.Name, TableReader.Read(table, data)));
            }
            else if (sheet.Rows.Count > 0)
            {
                others.Add(sheet.Name);
            }
        }

        if (others.Count > 0)
        {
            file.Note($"passed over the sheet(s) with no times and values: {Suggestion.List(others)}.");
        }

        var group = new TableGroup();
        foreach (SheetTable sheet in tables)
        {
            Table table = tables.Count == 1 ? sheet.Table : sheet.Table with { Series = [.. AsFileOfItsOwn(sheet)] };
            group.Add(table, name: "", place: sheet.Name);
        }

        return group.AsOne("a workbook");
    }

    /// <summary>Series of one name are told apart by their files, so each of several sheets counts as a file.</summary>
    private static IEnumerable<Series> AsFileOfItsOwn(SheetTable sheet) =>
        sheet.Table.Series.Select(series => series with { File = $"{series.File}/{sheet.Name}.sheet" });

    private sealed record SheetTable(string Name, Table Table);
}
