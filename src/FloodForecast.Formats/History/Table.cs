namespace FloodForecast.Formats.History;

/// <summary>What one history file holds.</summary>
/// <param name="Format">What the file was recognised as, in words for the user.</param>
internal sealed record Table(string Format, IReadOnlyList<Series> Series)
{
    /// <summary>A sound answer with no readings. See <see cref="HistoryOptions.MayBeEmpty"/>.</summary>
    public static Table EmptyReply { get; } = new("an empty reply", []);

    /// <summary>The time of every row, including those with empty cells, in no order.</summary>
    public IEnumerable<Instant> Times { get; init; } =
        Series.SelectMany(series => series.Values).Select(reading => reading.Time);
}
