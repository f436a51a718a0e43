using System.Globalization;

namespace FloodForecast.Forecasting.Readings;

/// <summary>
/// The units in which people are shown heights and flows. Every method takes SI, and what programs read stays in SI.
/// </summary>
/// <remarks>
/// At a gauge with discharge alone, each method that takes a stage shows the discharge that it stands for. So text and
/// charts that go through a gauge's units never show an <see cref="EquivalentStage"/>. A difference of two stages means
/// nothing there: subtract their <see cref="Measured"/> values, and write that as an <see cref="Amount"/>.
/// </remarks>
/// <param name="Name">What a configuration or a flag calls these units.</param>
/// <param name="Length">The symbol for heights.</param>
/// <param name="MetresEach">The size of that unit, m.</param>
/// <param name="Discharge">The symbol for discharges.</param>
/// <param name="Small">The symbol for errors and changes of height.</param>
/// <param name="SmallEach">The size of that unit, m.</param>
internal sealed record DisplayUnits(
    string Name,
    string Length,
    double MetresEach,
    string Discharge,
    string Small,
    double SmallEach
)
{
    public static readonly DisplayUnits Metric = new("metres", "m", 1, "m³/s", "cm", 0.01);
    public static readonly DisplayUnits Feet = new("feet", "ft", 0.3048, "cfs", "in", 0.0254);

    /// <summary>A flow of this many units or more is shown with no decimal.</summary>
    private const double LeastWholeFlow = 20;

    /// <summary>A gauge's own discharge is shown to this many figures, or as a whole number.</summary>
    private const int FlowFigures = 3;
    private const int MostFlowDecimals = 4;

    private const double MillimetresPerInch = 25.4;

    /// <summary>The size of the unit of discharge, m³/s.</summary>
    public double FlowEach { get; init; } = MetresEach * MetresEach * MetresEach;

    /// <summary>Whether the gauge has discharge alone, so that its stages are shown as discharges.</summary>
    public bool IsDischarge { get; init; }

    /// <summary>The word for what the gauge measures.</summary>
    public string Quantity => IsDischarge ? "discharge" : "stage";

    /// <summary>The same, to begin a sentence.</summary>
    public string QuantityTitle => IsDischarge ? "Discharge" : "Stage";

    /// <summary>The symbol for what the gauge measures.</summary>
    public string Symbol => IsDischarge ? Discharge : Length;

    /// <summary>The size of that unit, in m or m³/s.</summary>
    public double SymbolSize => IsDischarge ? FlowEach : MetresEach;

    /// <summary>The symbol for rain.</summary>
    public string RainUnit => Name == Feet.Name ? "in" : "mm";

    /// <summary>The size of that unit, mm.</summary>
    public double MillimetresEach => Name == Feet.Name ? MillimetresPerInch : 1;

    /// <summary>Writes an amount of rain, such as <c>12.4 mm</c> or <c>0.49 in</c>.</summary>
    public string Rain(double millimetres) =>
        Name == Feet.Name ? $"{millimetres / MillimetresEach:F2} in" : $"{millimetres:F1} mm";

    /// <summary>What the gauge measures at a stage, in m or m³/s.</summary>
    public double Measured(double stage) => IsDischarge ? EquivalentStage.Reported(stage) : stage;

    /// <summary>Converts a stage to these units.</summary>
    public double Of(double stage) => Measured(stage) / SymbolSize;

    /// <summary>Converts a discharge to these units.</summary>
    public double OfFlow(double discharge) => discharge / FlowEach;

    /// <summary>Writes a stage with no unit.</summary>
    /// <param name="decimals">Those of a height. A discharge has as many as its size needs.</param>
    public string Number(double stage, int decimals = 2) => NumberOfAmount(Measured(stage), decimals);

    /// <summary>Writes a stage, such as <c>3.25 m</c> or <c>240 m³/s</c>.</summary>
    public string Height(double? stage) => Amount(stage is null ? null : Measured(stage.Value));

    /// <summary>Writes a stage with its band, such as <c>3.25 m (3.10 to 3.45)</c>.</summary>
    public string Band(double stage, double low, double high) => $"{Height(stage)} ({Number(low)} to {Number(high)})";

    /// <summary>Writes how far one stage is above another.</summary>
    public string Change(double from, double to) => Amount(Measured(to) - Measured(from));

    /// <summary>Writes a stage for a log, in SI and with all its figures.</summary>
    public string InSi(double stage) => $"{Measured(stage)} {(IsDischarge ? Metric.Discharge : Metric.Length)}";

    /// <summary>Writes an amount of what the gauge measures, which is in m or m³/s.</summary>
    public string Amount(double? amount) => $"{(amount is null ? "" : NumberOfAmount(amount.Value, 2))} {Symbol}";

    /// <summary>Writes an error or a small <see cref="Amount"/>, such as <c>12 cm</c> or <c>4.7 in</c>.</summary>
    public string Little(double? amount)
    {
        if (IsDischarge)
        {
            return Amount(amount);
        }

        double? small = amount / SmallEach;
        return this == Metric ? $"{small:F0} {Small}" : $"{small:F1} {Small}";
    }

    /// <summary>Writes a discharge, such as <c>8.5 m³/s</c> or <c>240 m³/s</c>.</summary>
    public string Flow(double discharge)
    {
        double flow = OfFlow(discharge);
        return flow < LeastWholeFlow ? $"{flow:F1} {Discharge}" : $"{flow:F0} {Discharge}";
    }

    private static int DecimalsOfFlow(double flow)
    {
        if (flow == 0)
        {
            return 0;
        }

        int wholeFigures = 1 + (int)Math.Floor(Math.Log10(Math.Abs(flow)));
        return Math.Clamp(FlowFigures - wholeFigures, 0, MostFlowDecimals);
    }

    private string NumberOfAmount(double amount, int decimals)
    {
        double shown = amount / SymbolSize;
        string format = $"F{(IsDischarge ? DecimalsOfFlow(shown) : decimals)}";
        return shown.ToString(format, CultureInfo.InvariantCulture);
    }
}
