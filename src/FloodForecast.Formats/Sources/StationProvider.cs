namespace FloodForecast.Formats.Sources;

/// <summary>
/// A service that publishes gauges' readings. Its methods need not guard against a reply of the wrong shape: whatever
/// reading JSON throws is reported as a reply that could not be read.
/// </summary>
internal abstract class StationProvider : Provider
{
    /// <summary>A station's id, for messages and help.</summary>
    public abstract string ExampleId { get; }

    /// <summary>How far back its readings go. Null if it keeps the whole record.</summary>
    public virtual Duration? Keeps => null;

    /// <summary>
    /// How far back the daemon fills a gap. It stops short of an archive, whose failure must not hold up new readings.
    /// </summary>
    public virtual Duration? KeepsLive => Keeps;

    /// <summary>The longest span that one call of <see cref="ReadAsync"/> is given.</summary>
    public virtual Duration LongestSpan => Duration.FromDays(31);

    /// <summary>The most stations that one call is given.</summary>
    public virtual int MostStations => 1;

    /// <summary>How old a working station's newest reading may be when the river is calm.</summary>
    public virtual Duration Lateness => Duration.FromHours(2);

    /// <summary>Whether people know its stages in feet, and so may write a level in those without saying.</summary>
    public virtual bool IsInFeet => false;

    /// <summary>Whether its values are predictions, as of the tide, and so exist for times to come.</summary>
    public virtual bool Predicts => false;

    /// <summary>Gives a station's id as the service writes it.</summary>
    /// <exception cref="FormatException">It cannot be one. The message is a clause with no full stop.</exception>
    public virtual string CheckedId(string written) => written;

    /// <exception cref="SourceException">There is no such station, or the service failed.</exception>
    public abstract Task<StationDescription> DescribeAsync(IWebService web, Station station, CancellationToken stop);

    /// <summary>
    /// Lists the series of some stations, with each one's preferred series first. Override it where that takes fewer
    /// requests than describing them. A station that the service does not know may be left out.
    /// </summary>
    public virtual async Task<IReadOnlyList<StationSeries>> ListSeriesAsync(
        IWebService web,
        IReadOnlyList<Station> stations,
        CancellationToken stop
    )
    {
        List<StationSeries> series = [];
        foreach (Station station in stations)
        {
            StationDescription description = await DescribeAsync(web, station, stop);
            series.AddRange(description.Series);
        }

        return series;
    }

    /// <summary>Asks for the query's readings, and adds them to it.</summary>
    public abstract Task ReadAsync(IWebService web, ReadingsQuery query, CancellationToken stop);
}
