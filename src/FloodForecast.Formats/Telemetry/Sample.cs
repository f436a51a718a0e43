namespace FloodForecast.Formats.Telemetry;

/// <summary>One number from a message, as it was written.</summary>
internal sealed record Sample(double Value, Instant? Time)
{
    /// <summary>The names that its sender goes by, if the message gives any.</summary>
    public string[] Devices { get; init; } = [];

    /// <summary>Set if the message names it.</summary>
    public string? Unit { get; init; }

    /// <summary>It is a finished stage in metres, whatever the gauge's sensor is.</summary>
    public bool IsStage { get; init; }

    /// <summary>Its time counts from the message's arrival, so it is worth no more than a stamp.</summary>
    public bool IsRelative { get; init; }
}
