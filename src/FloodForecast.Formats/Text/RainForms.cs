using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Formats.Text;

/// <summary>The words for the ways in which a rain gauge reports. They are published, so they never change.</summary>
internal static class RainForms
{
    /// <summary>In the order of <see cref="RainForm"/>.</summary>
    private static readonly string[] Names = ["amounts", "totals", "intensities", "tips"];

    public static string Name(this RainForm form) => Names[(int)form];

    /// <exception cref="FormatException">It is no such word.</exception>
    public static RainForm Parse(string text) =>
        (RainForm)Array.IndexOf(Names, Suggestion.Choose(text, Names, name => name, "a way to report rain"));

    /// <summary>Words a number as it was reported, such as <c>a running total of 81.2 mm</c>.</summary>
    public static string Describe(this RainForm form, double value) =>
        form switch
        {
            RainForm.Total => $"a running total of {value} mm",
            RainForm.Intensity => $"{value} mm/h of rain",
            _ => $"{value} mm of rain",
        };
}
