using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Formats.Pages.Charts;

/// <summary>Makes the axis on which a gauge's stages are plotted. For discharge alone it is one of discharge.</summary>
internal static class GaugeAxis
{
    /// <summary>An axis spans at least this share of its greatest discharge, so that noise looks small.</summary>
    private const double LeastShareOfDischarge = 0.2;

    /// <summary>It also spans at least this, m³/s.</summary>
    private const double LeastDischargeSpan = 0.001;

    /// <param name="leastHeightSpan">The shortest that an axis of stage may be, in the labels' unit.</param>
    public static Axis Around(IEnumerable<double> stages, DisplayUnits units, double leastHeightSpan = 0.1)
    {
        string title = $"{units.Quantity}, {units.Symbol}";
        if (!units.IsDischarge)
        {
            return NumberAxis.Around(title, stages, units.SymbolSize, leastHeightSpan);
        }

        Axis even = NumberAxis.Around(title, Span([.. stages.Select(units.Measured)]), units.SymbolSize, leastSpan: 0);
        Tick[] ticks = [.. even.Ticks.Select(tick => tick with { Value = EquivalentStage.Of(tick.Value) })];
        return new Axis(title, ticks[0].Value, ticks[^1].Value, ticks) { Scale = EquivalentStage.Discharge };
    }

    /// <summary>The least and the greatest discharge to show. The least is negative only if one of these is.</summary>
    private static double[] Span(double[] discharges)
    {
        double least = discharges.DefaultIfEmpty().Min();
        double most = discharges.DefaultIfEmpty().Max();
        double leastSpan = Math.Max(LeastDischargeSpan, LeastShareOfDischarge * Math.Abs(most));
        double padding = Math.Max(0, leastSpan - (most - least)) / 2;
        return [Math.Max(least - padding, Math.Min(least, 0)), most + padding];
    }
}
