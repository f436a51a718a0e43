using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Telemetry.Decoders;

/// <summary>One number from a message, as it was written.</summary>
/// <param name="Time">Null if the message does not date it.</param>
internal sealed record Sample(double Value, Timestamp? Time)
{
    /// <summary>The names that its sender goes by, if the message gives any.</summary>
    public string[] Devices { get; init; } = [];

    /// <summary>The name of what was measured, if the message gives one. A gauge takes only one such.</summary>
    public string? Measurement { get; init; }

    /// <summary>Its unit, if the message names one.</summary>
    public string? Unit { get; init; }

    /// <summary>Whether that unit is in a member or a tag of its own, and not written after the number.</summary>
    public bool IsUnitApart { get; init; }

    /// <summary>A unit that stands beside it and other numbers, and so may or may not be its own.</summary>
    public string? UnitBeside { get; init; }

    /// <summary>What the message says of its quality, if anything.</summary>
    public string? Quality { get; init; }

    /// <summary>The path to the history in which it was found, if no setting asked for that history.</summary>
    public string? UnaskedHistory { get; init; }

    /// <summary>Whether it is a finished stage in metres, whatever the gauge's sensor is.</summary>
    public bool IsStage { get; init; }

    /// <summary>Whether that finished value is a discharge in m³/s instead, for a gauge with no stage.</summary>
    public bool IsDischarge { get; init; }

    /// <summary>What it means, if it is finished rain in millimetres, whatever the gauge's sensor is.</summary>
    public RainForm? FinishedRain { get; init; }

    /// <summary>Whether its time counts from the message's arrival, and so is no surer than that.</summary>
    public bool IsRelative { get; init; }
}
