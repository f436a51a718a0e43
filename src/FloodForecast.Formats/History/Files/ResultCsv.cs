using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Formats.History.Files;

/// <summary>The tables that the commands write, in UTC and SI. A value that is not known is an empty cell.</summary>
internal static class ResultCsv
{
    public const string ForecastHeader =
        "reach,issued,time,stage_m,stage_q05_m,stage_q95_m,discharge_m3s,discharge_q05_m3s,discharge_q95_m3s";

    public const string HydrographHeader = "time,stage_m,discharge_m3s";

    /// <summary>Writes a row for each point of a forecast, to go under <see cref="ForecastHeader"/>.</summary>
    public static void Write(TextWriter output, Forecast forecast, Reach reach)
    {
        // A reach's id needs no quoting, and cannot begin a formula.
        string start = $"{forecast.Reach},{forecast.Issued.Iso()}";
        foreach ((Instant time, Quantiles? stage, Quantiles? flow) in PublishedPoint.AllOf(forecast, reach))
        {
            output.WriteLine(
                $"{start},{time.Iso()},{stage?.Median:F4},{stage?.Low:F4},{stage?.High:F4},"
                    + $"{flow?.Median:0.000###},{flow?.Low:0.000###},{flow?.High:0.000###}"
            );
        }
    }

    /// <summary>Writes one row, to go under <see cref="HydrographHeader"/>.</summary>
    public static void Write(TextWriter output, Instant time, double? stage, double? discharge) =>
        output.WriteLine(HydrographRow(time, stage, discharge));

    /// <summary>Writes the header and then a row for each time, whether or not it has a stage.</summary>
    /// <param name="estimates">One for each of the stages.</param>
    /// <param name="withFlags">Whether to add a column that says how each discharge was found.</param>
    public static void WriteDischarges(
        TextWriter output,
        IEnumerable<Instant> times,
        Reading[] stages,
        DischargeEstimate[] estimates,
        bool withFlags
    )
    {
        output.WriteLine(withFlags ? $"{HydrographHeader},flag" : HydrographHeader);
        foreach (Instant time in times)
        {
            int index = stages.IndexAt(time);
            bool hasStage = index >= 0 && stages[index].Time == time;
            double? stage = hasStage ? stages[index].Value : null;
            DischargeEstimate? estimate = hasStage ? estimates[index] : null;
            string row = HydrographRow(time, stage, estimate?.Discharge);
            output.WriteLine(withFlags ? $"{row},{FlagOf(estimate)}" : row);
        }
    }

    /// <summary>
    /// Makes any text safe as a cell. It is quoted where it must be, and led by an apostrophe where a spreadsheet would
    /// take it for a formula.
    /// </summary>
    public static string Cell(string text)
    {
        string line = text.OneLine();
        bool looksLikeFormula = line.TrimStart() is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..];
        string safe = looksLikeFormula ? $"'{line}" : line;
        bool needsQuotes = safe.AsSpan().ContainsAny(',', ';', '"');
        return needsQuotes ? $"\"{safe.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : safe;
    }

    private static string HydrographRow(Instant time, double? stage, double? discharge) =>
        $"{time.Iso()},{stage:F4},{discharge:F3}";

    private static string FlagOf(DischargeEstimate? estimate)
    {
        if (estimate is null)
        {
            return "missing";
        }

        return estimate.IsFallback ? "fallback" : "ok";
    }
}
