namespace FloodForecast.Formats.Pages.Charts;

/// <summary>A line, a band or a set of dots, ready to draw.</summary>
/// <param name="Style">One of <see cref="ChartStyle"/>.</param>
/// <param name="Name">What the legend calls it.</param>
/// <param name="Path">SVG path data.</param>
internal sealed record ChartShape(string Style, string Name, string Path)
{
    /// <summary>A small sample of the shape for the legend, whose boxes are 26 by 12 pixels.</summary>
    public ChartShape Sample()
    {
        string path = Style switch
        {
            ChartStyle.Band or ChartStyle.NoRain => "M0 0H26V12H0Z",
            ChartStyle.Rain or ChartStyle.ComingRain => "M2 1H8V6H2ZM10 1H16V11H10ZM18 1H24V4H18Z",
            ChartStyle.Dots => "M13 6h.01",
            _ => "M0 6H26",
        };
        return this with { Path = path };
    }
}
