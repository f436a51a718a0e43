using FloodForecast.Forecasting.Basin;

namespace FloodForecast.Formats.Sources;

/// <summary>One thing that a station measures, with what its provider needs to ask for it and to read it.</summary>
/// <param name="Id">The provider's own name for it, which a user may give to choose it.</param>
internal sealed record StationSeries(Station Station, Measure Measure, string Id)
{
    /// <summary>The unit that the service gives it in.</summary>
    public string? Unit { get; init; }

    /// <summary>What tells it from the station's other series, for people.</summary>
    public string? Label { get; init; }

    /// <summary>The time of its first reading, if the service says.</summary>
    public Instant? Begins { get; init; }

    /// <summary>The time of its last reading, if the service says.</summary>
    public Instant? Ends { get; init; }

    /// <summary>Picks a station's series: the one that the user chose, or else the preferred one.</summary>
    /// <exception cref="SourceException">The station has no such series.</exception>
    public static StationSeries Pick(IEnumerable<StationSeries> listed, Station station, Measure measure)
    {
        StationSeries[] own = [.. listed.Where(series => series.Station == station)];
        if (own.Length == 0)
        {
            throw SourceException.OfStation($"{station} is unknown, or has no stage, discharge or rain");
        }

        StationSeries[] fitting = [.. own.Where(series => series.Measure == measure)];
        if (fitting.Length == 0)
        {
            string others = string.Join(" and ", own.Select(series => Word(series.Measure)).Distinct());
            throw SourceException.OfStation($"{station} has no {Word(measure)}, only {others}");
        }

        if (station.Series is null)
        {
            return fitting[0];
        }

        string choices = Text.Suggestion.List(fitting.Select(series => series.Id));
        return Array.Find(fitting, series => series.Id.Equals(station.Series, StringComparison.OrdinalIgnoreCase))
            ?? throw SourceException.OfStation(
                $"{station} has no series '{station.Series}' of {Word(measure)}. It has {choices}"
            );
    }

    private static string Word(Measure measure) => measure.ToString().ToLowerInvariant();
}
