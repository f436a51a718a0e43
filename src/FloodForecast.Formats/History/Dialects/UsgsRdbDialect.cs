using System.Text.RegularExpressions;
using FloodForecast.Formats.History.Layout;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Dialects;

/// <summary>
/// The USGS's time series and field measurements, which have a column for each parameter. The comments above them
/// name the sites and describe the parameters.
/// </summary>
internal sealed partial class UsgsRdbDialect : ITableDialect
{
    /// <summary>Only field measurements have this column, which says whether each was used for the rating.</summary>
    private const string UsedHeading = "q_meas_used_fg";

    private static readonly string[] SiteHeadings = ["site_no", "monitoring_location_id"];

    public bool Recognises(TableSource table) =>
        table.Layout.HasColumn(SiteHeadings) && table.Layout.Headings.Any(HoldsParameter);

    public ColumnPlan Plan(TableSource table)
    {
        TableLayout layout = table.Layout;
        string format = layout.HasColumn(UsedHeading) ? "USGS field measurements" : "USGS time series";
        IEnumerable<int> columns = Enumerable.Range(0, layout.Width).Where(i => HoldsParameter(layout.Headings[i]));
        return new ColumnPlan(format, [.. columns.Select(column => ValuesIn(column, layout))])
        {
            KeyColumns = [layout.Column(SiteHeadings)],
            DateOrder = DateOrder.MonthFirst,
        };
    }

    private static ValueColumn ValuesIn(int column, TableLayout layout)
    {
        string heading = layout.Headings[column];
        int site = layout.Column(SiteHeadings);
        int qualifier = layout.Column($"{heading}_cd");
        int used = layout.Column(UsedHeading);
        return new ValueColumn(column, row => Label(row[site], heading, layout))
        {
            IsRejected = row => UsgsCodes.IsFault(row[qualifier]) || row[used] == "No",
        };
    }

    private static SeriesLabel Label(string site, string heading, TableLayout layout)
    {
        string parameter = ParameterOf(heading);
        string? station = layout.FindInTitles($"USGS 0*{Regex.Escape(site)} (?<found>.*)");

        // A statistic's code may come between a parameter's code and its description.
        string? quantity = layout.FindInTitles($@"\b{parameter}\s+(?:[0-9]{{5}}\s+)?(?<found>.*)");
        SeriesLabel label = UsgsCodes.Label(site, parameter, $"{station} {quantity} {heading}".Trim());
        return label with { Name = label.Name + NameSuffix(heading, layout) };
    }

    /// <summary>Keeps gaugings apart from the continuous record, and one sensor from another at its site.</summary>
    private static string NameSuffix(string heading, TableLayout layout)
    {
        if (layout.HasColumn(UsedHeading))
        {
            return "_gauged";
        }

        int sensors = layout.Headings.Count(other => ParameterOf(other) == ParameterOf(heading));
        return sensors > 1 ? $"_{heading}" : "";
    }

    private static bool HoldsParameter(string heading) => ParameterOf(heading).Length > 0;

    private static string ParameterOf(string heading) =>
        heading switch
        {
            "gage_height_va" => UsgsCodes.GageHeight,
            "discharge_va" => UsgsCodes.Discharge,
            "GH_Inst" => UsgsCodes.GageHeight,
            "Flow_Inst" => UsgsCodes.Discharge,
            _ when heading.EndsWith("_cd", StringComparison.Ordinal) => "",
            _ => ParameterHeading().Match(heading).Groups["code"].Value,
        };

    /// <summary>Matches <c>X_00065_00000</c>, <c>1234_00065_00003</c>, <c>00065</c> and <c>00065_Mean</c>.</summary>
    [GeneratedRegex("^(X_(?<code>[0-9]{5})_[0-9]{5}|[0-9]+_(?<code>[0-9]{5})(_[0-9]{5})?|(?<code>[0-9]{5})(_.+)?)$")]
    private static partial Regex ParameterHeading();
}
