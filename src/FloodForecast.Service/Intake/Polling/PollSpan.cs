namespace FloodForecast.Service.Intake.Polling;

/// <summary>What one poll of a gauge asks for. It is pure.</summary>
/// <param name="From">The first time that is asked for.</param>
/// <param name="Newest">The time of the newest stored reading, if there is one.</param>
/// <param name="IsReview">Whether it covers the gauge's whole <see cref="PolledGauge.ReviewSpan"/>.</param>
internal sealed record PollSpan(PolledGauge Polled, Instant From, Instant? Newest, bool IsReview)
{
    /// <summary>A gap is filled for no longer than this. An older record is for a person to fetch and import.</summary>
    public static readonly Duration LongestGap = Duration.FromDays(90);

    /// <summary>Each poll asks again for this much of what it has, since most revisions come at once.</summary>
    private static readonly Duration Overlap = Duration.FromHours(3);

    private static readonly Duration BetweenReviews = Duration.FromHours(6);

    /// <summary>Whether it is the first to start from the store, and cannot reach back to the newest reading.</summary>
    public bool LeavesGap => Polled.State.AskedUntil is null && From > Newest;

    /// <summary>Whether it asks only for recent times, because the gauge has long been silent.</summary>
    public bool SkipsSilence => Polled.State.AskedUntil is not null && From > Newest;

    /// <param name="kept">How long the store keeps readings. Older ones would be dropped, and stored again.</param>
    public static PollSpan Of(PolledGauge polled, Instant? newest, Duration kept, Instant now)
    {
        PollState state = polled.State;
        Instant from = newest - Overlap ?? now - polled.ReviewSpan;
        if (newest is not null && state.AskedUntil is { } asked)
        {
            from = Instant.Max(from, asked - polled.Feed.Lateness - Overlap);
        }

        bool isReview = state.Reviewed is not { } reviewed || now - reviewed >= BetweenReviews || reviewed > now;
        from = Instant.Min(from, now - (isReview ? polled.ReviewSpan : Overlap));

        Duration offered = polled.Station.Provider.KeepsLive ?? LongestGap;
        Duration furthest = Duration.Min(Duration.Min(LongestGap, kept), offered);
        return new PollSpan(polled, Instant.Max(from, now - furthest), newest, isReview);
    }

    /// <summary>
    /// Gathers polls into requests: of one measure, from like times, and small enough to be answered.
    /// </summary>
    public static IEnumerable<PollSpan[]> Batches(IEnumerable<PollSpan> spans, Instant now)
    {
        // At a reading each quarter of an hour, this is some 60,000 rows.
        const double MostStationDays = 620;

        foreach (IGrouping<object, PollSpan> alike in spans.GroupBy(span => span.Company()))
        {
            List<PollSpan> batch = [];
            foreach (PollSpan span in alike.OrderByDescending(span => span.From))
            {
                bool isFull = batch.Count >= span.Polled.Station.Provider.MostStations;
                bool isHeavy = (batch.Count + 1) * (now - span.From).TotalDays > MostStationDays;
                if (batch.Count > 0 && (isFull || isHeavy))
                {
                    yield return [.. batch];
                    batch.Clear();
                }

                batch.Add(span);
            }

            yield return [.. batch];
        }
    }

    private object Company() =>
        Polled.State.IsAlone || Polled.Station.Provider.MostStations == 1 ? Polled.Id : Polled.Gauge.Measures;
}
