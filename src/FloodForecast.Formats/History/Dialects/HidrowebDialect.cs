using FloodForecast.Formats.History.Layout;

namespace FloodForecast.Formats.History.Dialects;

/// <summary>
/// The tables of Brazil's Hidroweb, once their column for each day has been unfolded. One file holds raw and checked
/// values for the same days, and readings of the staff beside daily means.
/// </summary>
internal sealed class HidrowebDialect : ITableDialect
{
    /// <summary>The status of a doubtful value, and that of a dry staff or of several days' rain in one.</summary>
    private static readonly string[] Unsound = ["3", "4"];

    private static readonly Quantity[] Quantities =
    [
        new("Cota", "stage", "cm"),
        new("Vazao", "discharge", "m3/s"),
        new("Chuva", "rain", "mm"),
    ];

    public bool Recognises(TableSource table) =>
        table.Layout.IsUnfolded
        && table.Layout.HasColumn("EstacaoCodigo")
        && table.Layout.HasColumn("NivelConsistencia")
        && Quantities.Any(quantity => table.Layout.HasColumn(quantity.Heading));

    public ColumnPlan Plan(TableSource table)
    {
        TableLayout layout = table.Layout;
        Quantity quantity = Quantities.First(one => layout.HasColumn(one.Heading));
        int station = layout.Column("EstacaoCodigo");
        int consistency = layout.Column("NivelConsistencia");
        int dailyMean = layout.Column("MediaDiaria");
        int status = layout.Column($"{quantity.Heading} Status");
        var values = new ValueColumn(layout.Column(quantity.Heading), Label)
        {
            IsRejected = row => Unsound.Contains(row[status]),
        };
        return new ColumnPlan("Hidroweb's", [values])
        {
            KeyColumns = [station, consistency, dailyMean],
            Unused = [.. layout.Asides],
        };

        SeriesLabel Label(Row row)
        {
            string state = row[consistency] == "2" ? "checked" : "raw";
            string mean = row[dailyMean] == "1" ? "_daily" : "";
            return new SeriesLabel($"{row[station]}_{quantity.Word}_{state}{mean}", quantity.Unit);
        }
    }

    private sealed record Quantity(string Heading, string Word, string Unit);
}
