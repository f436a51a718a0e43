using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Basin;

/// <summary>How a gauge's messages are written, and what the number in them means.</summary>
internal sealed record Sensor(PayloadFormat Format)
{
    /// <summary>A sensor that sends the stage itself, in JSON with the default names.</summary>
    public static readonly Sensor Plain = new(new PayloadFormat("json"));

    /// <summary>A rain gauge that sends each interval's millimetres, likewise.</summary>
    public static readonly Sensor PlainRain = new(Plain.Format with { Value = "rain" });

    /// <summary>The same for a gauge with discharge alone, in m³/s.</summary>
    public static readonly Sensor PlainDischarge = new(Plain.Format with { Value = "discharge" })
    {
        DischargePerUnit = 1,
    };

    /// <summary>The sender's name, where several share a topic. Null means the gauge's id.</summary>
    public string? Device { get; init; }

    /// <summary>The numbers that it sends for no measurement, as written, besides the usual ones.</summary>
    public IReadOnlyList<double>? MissingMarks { get; init; }

    /// <summary>The only qualities with which a value is used. Null leaves that to the usual words.</summary>
    public IReadOnlyList<string>? GoodQualities { get; init; }

    /// <summary>What the number is multiplied by.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>What is added to the stage, m.</summary>
    public double Offset { get; init; }

    /// <summary>For a sensor that measures down to the water: its own height above the gauge's zero, m.</summary>
    public double? Height { get; init; }

    /// <summary>For a sensor that reports discharge: the size of its unit, m³/s.</summary>
    public double? DischargePerUnit { get; init; }

    /// <summary>Whether it is <see cref="PlainDischarge"/>, in whatever unit.</summary>
    public bool IsPlainDischarge =>
        DischargePerUnit is not null && this with { DischargePerUnit = 1 } == PlainDischarge;

    /// <summary>For a rain gauge: what its number means.</summary>
    public RainForm RainForm { get; init; }

    /// <summary>For a rain gauge: the size of its unit, or of a tip of its bucket.</summary>
    public double MillimetresPerUnit { get; init; } = 1;

    /// <summary>Whether a number, as written, means no measurement.</summary>
    public bool IsMissingMark(double written) =>
        ReadingScreen.IsMissingMark(written) || MissingMarks?.Contains(written) == true;
}
