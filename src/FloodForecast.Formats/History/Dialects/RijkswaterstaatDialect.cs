using FloodForecast.Formats.History.Layout;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Dialects;

/// <summary>
/// The Waterinfo exports of the Netherlands' Rijkswaterstaat, which have one column of values among some fifty. Their
/// times are Dutch winter time all year.
/// </summary>
internal sealed class RijkswaterstaatDialect : ITableDialect
{
    private const string ValueHeading = "NUMERIEKEWAARDE";
    private const string PlaceHeading = "MEETPUNT_IDENTIFICATIE";

    public bool Recognises(TableSource table) =>
        table.Layout.HasColumn(ValueHeading) && table.Layout.HasColumn(PlaceHeading);

    public ColumnPlan Plan(TableSource table)
    {
        TableLayout layout = table.Layout;
        int place = layout.Column(PlaceHeading);
        int quantity = layout.Column("GROOTHEID_OMSCHRIJVING");
        int parameter = layout.Column("PARAMETER_OMSCHRIJVING");
        int datum = layout.Column("HOEDANIGHEID_CODE");
        int unit = layout.Column("EENHEID_CODE");
        var quality = new QualityColumn(table, layout.Column("KWALITEITSOORDEEL_CODE"));
        var values = new ValueColumn(layout.Column(ValueHeading), Label) { IsRejected = quality.Rejects };
        var plan = new ColumnPlan("Rijkswaterstaat's Waterinfo", [values])
        {
            KeyColumns = [place, quantity, parameter, datum, unit],
            Zone = DateTimeZone.ForOffset(Offset.FromHours(1)),
            DateOrder = DateOrder.DayFirst,
        };
        return TitleZone.AddTo(plan, table);

        SeriesLabel Label(Row row)
        {
            string[] parts = [row[place], row[quantity], row[parameter], row[datum]];
            string name = string.Join('_', parts.Where(part => part is not ("" or "NVT")));
            return new SeriesLabel(name, row[unit].Length > 0 ? Units.Plain(row[unit]) : null);
        }
    }
}
