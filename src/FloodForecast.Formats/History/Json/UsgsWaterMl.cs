using System.Text.Json;
using FloodForecast.Formats.History.Dialects;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Json;

/// <summary>The USGS's WaterML as JSON. Each variable at a site has a series for each method of measuring it.</summary>
internal static class UsgsWaterMl
{
    private const string VariablesRoute = "value.timeSeries";

    /// <summary>The statistic codes of plain readings. Any other, such as a daily mean's, joins the name.</summary>
    private static readonly string[] InstantaneousCodes = ["", "00000", "00011"];

    public static bool Recognises(JsonElement root) => root.Has(VariablesRoute);

    /// <exception cref="FormatException">A time cannot be read.</exception>
    public static Table Read(JsonElement root, HistorySource file)
    {
        List<Series> all = [];
        foreach (JsonElement variable in root.ItemsAt(VariablesRoute))
        {
            foreach ((int index, JsonElement method) in variable.ItemsAt("values").Index())
            {
                all.Add(ReadSeries(variable, method, index, file));
            }
        }

        return new Table("USGS WaterML", all);
    }

    /// <summary>Gives the end of a series' name for a statistic's code. It is empty for plain readings.</summary>
    public static string SuffixOf(string statistic) => InstantaneousCodes.Contains(statistic) ? "" : $"_{statistic}";

    private static Series ReadSeries(JsonElement variable, JsonElement method, int methodIndex, HistorySource file)
    {
        SeriesLabel label = Label(variable, method);
        var series = new SeriesBuilder(label.Name + NameSuffix(variable, methodIndex), file)
        {
            Unit = label.Unit,
            Description = label.Description,
            MissingValue = NumberCell.ValueOf(variable.TextAt("variable.noDataValue")),
        };
        foreach (JsonElement point in method.ItemsAt("value"))
        {
            Instant time = point.TimeAt("dateTime", file.Options.Zone);
            series.Add(time, point.TextAt("value"), line: 1, isRejected: UsgsCodes.IsFault(point.TextAt("qualifiers")));
        }

        return series.Build();
    }

    private static SeriesLabel Label(JsonElement variable, JsonElement method)
    {
        string site = variable.TextAt("sourceInfo.siteCode[0].value");
        string parameter = variable.TextAt("variable.variableCode[0].value");
        string[] descriptions =
        [
            variable.TextAt("sourceInfo.siteName"),
            variable.TextAt("variable.variableDescription"),
            variable.TextAt("name"),
            method.TextAt("method[0].methodDescription"),
        ];
        string unit = variable.TextAt("variable.unit.unitCode");
        return UsgsCodes.Label(site, parameter, string.Join(' ', descriptions).Trim(), unit.Length > 0 ? unit : null);
    }

    private static string NameSuffix(JsonElement variable, int methodIndex)
    {
        string code = variable.TextAt("variable.options.option[0].optionCode");
        string statistic = SuffixOf(code);
        return methodIndex == 0 ? statistic : $"{statistic}_{methodIndex + 1}";
    }
}
