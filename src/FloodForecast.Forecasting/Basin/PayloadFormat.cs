namespace FloodForecast.Forecasting.Basin;

/// <summary>
/// Where a gauge's message keeps each thing. A place is a path in JSON, a column in CSV and a name in SenML. Null means
/// the format's own default.
/// </summary>
/// <param name="Name">The format's name, as a configuration gives it.</param>
internal sealed record PayloadFormat(string Name)
{
    /// <summary>Where the measured number is.</summary>
    public string? Value { get; init; }

    /// <summary>Where the time of the measurement is.</summary>
    public string? Time { get; init; }

    /// <summary>Where the time of day is, if <see cref="Time"/> holds only the date.</summary>
    public string? Clock { get; init; }

    /// <summary>The name of the order of day, month and year, for dates that do not show it.</summary>
    public string? DateOrder { get; init; }

    /// <summary>Where the sender says whether the measurement is good.</summary>
    public string? Quality { get; init; }

    /// <summary>Where earlier readings are, in a message that sends them again with or without the live one.</summary>
    public HistoryPlaces? History { get; init; }

    /// <summary>Where the list of readings is, in a message that holds several.</summary>
    public string? Items { get; init; }

    /// <summary>Where the name of the sender is.</summary>
    public string? Device { get; init; }

    /// <summary>Whether <see cref="Items"/> has a wildcard, which may stand for the names of senders.</summary>
    public bool MayNameSendersAsKeys => Items?.Contains('*', StringComparison.Ordinal) == true;

    /// <summary>The zone of times that name none. Null leaves that to the gauge.</summary>
    public DateTimeZone? Zone { get; init; }
}
