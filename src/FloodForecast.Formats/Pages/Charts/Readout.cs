using System.Text.Json;

namespace FloodForecast.Formats.Pages.Charts;

/// <summary>A place on a chart at which <c>chart.js</c> stops its cursor, and what it says there.</summary>
/// <param name="At">The value on the x axis, by which the cursor keeps its place when the chart is drawn again.</param>
/// <param name="Left">From the plot's left edge, per cent.</param>
/// <param name="Top">From its top, per cent.</param>
internal readonly record struct Readout(double At, double Left, double Top, string Text)
{
    /// <summary>As an array of arrays, which is much shorter than one of objects.</summary>
    public static string ToJson(IEnumerable<Readout> readouts) =>
        JsonSerializer.Serialize(
            readouts.Select(one => new object[] { one.At, Math.Round(one.Left, 2), Math.Round(one.Top, 1), one.Text })
        );
}
