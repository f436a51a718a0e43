using System.Globalization;

namespace FloodForecast.Formats.Pages.Charts;

/// <summary>A labelled straight line right across a chart: a grid line, a level or a moment.</summary>
/// <param name="Percent">How far it is from the top if it is horizontal, or from the left if it is vertical.</param>
internal sealed record Guide(string Label, double Percent)
{
    /// <summary>For a level, the classes from <see cref="LevelLook"/>.</summary>
    public string Style { get; init; } = "";

    public bool IsInView => Percent is >= 0 and <= 100;

    /// <summary>Whether a label to the left of an upright line could run over the axis.</summary>
    public bool IsNearLeftEdge => Percent < 30;

    /// <summary>The percentage as an SVG length.</summary>
    public string Position => string.Create(CultureInfo.InvariantCulture, $"{Percent:F2}%");
}
