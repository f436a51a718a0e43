using FloodForecast.Formats.History.Layout;

namespace FloodForecast.Formats.History.Dialects.Plain;

/// <summary>
/// A table of anyone's making. It may be wide, with a column for each series, or long, with a column that says which
/// series each row belongs to.
/// </summary>
internal static class PlainDialect
{
    public static ColumnPlan Plan(TableSource table, RowSurvey survey)
    {
        if (table.Layout.Headings.Length == 0)
        {
            table.File.Options.Note($"{table.File.Path} has no headings, so its series are named after it.");
        }

        var roles = new ColumnRoles(table, survey);
        var labels = new PlainLabels(table, roles);
        var plan = new ColumnPlan("a table", [.. roles.Values.Select(column => ValuesIn(table, column, roles, labels))])
        {
            // Rows in different units must not be gathered as one series.
            KeyColumns = [.. roles.Keys, .. roles.UnitColumns.All],
            Unused = roles.Unused,
            NamesBlocksOnce = roles.Keys.Length == 1 && KeyColumns.NamesBlocksOnce(table.Layout, roles.Keys[0]),
        };
        return TitleZone.AddTo(plan, table);
    }

    private static ValueColumn ValuesIn(TableSource table, int column, ColumnRoles roles, PlainLabels labels)
    {
        var values = new ValueColumn(column, row => labels.Label(column, row));
        QualityColumn[] qualities = [.. roles.Qualities.Of(column).Select(one => new QualityColumn(table, one))];
        return qualities.Length == 0 ? values : values with { IsRejected = row => IsRejectedBy(qualities, row) };
    }

    private static bool IsRejectedBy(QualityColumn[] qualities, Row row)
    {
        foreach (QualityColumn quality in qualities)
        {
            if (quality.Rejects(row))
            {
                return true;
            }
        }

        return false;
    }
}
