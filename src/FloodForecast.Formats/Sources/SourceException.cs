namespace FloodForecast.Formats.Sources;

/// <summary>A service did not give what it was asked for.</summary>
/// <param name="message">Why, as a clause with no full stop. It holds no secret.</param>
internal sealed class SourceException(string message) : Exception(message)
{
    /// <summary>The HTTP status, if the service answered with an error.</summary>
    public int? Status { get; init; }

    /// <summary>
    /// Whether the service as a whole is away, busy or closed to us. If not, the fault may lie with one station.
    /// </summary>
    public bool IsOutage { get; init; }

    /// <summary>The service works, but not for this station.</summary>
    public static SourceException OfStation(string message) => new(message);

    public static SourceException Unknown(Station station) => OfStation($"{station} is unknown to the service");
}
