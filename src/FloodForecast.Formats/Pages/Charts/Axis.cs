namespace FloodForecast.Formats.Pages.Charts;

/// <summary>
/// The span of one side of a chart, and its labelled ticks. <see cref="NumberAxis"/> and <see cref="TimeAxis"/> make
/// them.
/// </summary>
internal sealed record Axis(string Title, double Least, double Most, IReadOnlyList<Tick> Ticks)
{
    /// <summary>Gives the quantity in which the axis is evenly divided, where that is not the value itself.</summary>
    public Func<double, double> Scale { get; init; } = value => value;

    /// <summary>How far along the axis a value lies: 0 at the least, and 100 at the most.</summary>
    public double Percent(double value) => 100 * (Scale(value) - Scale(Least)) / (Scale(Most) - Scale(Least));
}

/// <summary>A value on an axis that has a grid line and a label.</summary>
internal readonly record struct Tick(double Value, string Label);
