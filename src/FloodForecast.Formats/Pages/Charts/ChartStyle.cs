namespace FloodForecast.Formats.Pages.Charts;

/// <summary>
/// The classes that <c>page.css</c> has for a chart's shapes. Lines differ in their dashes as well as their colour.
/// </summary>
internal static class ChartStyle
{
    public const string Observed = "observed";
    public const string Forecast = "forecast";
    public const string Second = "second";
    public const string Third = "third";
    public const string Thin = "thin";
    public const string Dots = "dots";
    public const string Band = "band";
    public const string Rain = "rain";
    public const string ComingRain = "coming-rain";
    public const string NoRain = "unmeasured";

    /// <summary>For lines that are compared with the observed one, the boldest first.</summary>
    public static readonly IReadOnlyList<string> Compared = [Forecast, Second, Third];
}
