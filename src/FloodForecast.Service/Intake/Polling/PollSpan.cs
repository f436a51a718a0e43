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

    /// <summary>A request for no more than this is as likely to be answered as any.</summary>
    private static readonly Duration LongestRoutine = Duration.FromDays(1);

    private static readonly Duration BetweenReviews = Duration.FromHours(6);

    /// <summary>If it is only the newest part of what is needed, the whole of that.</summary>
    public PollSpan? Whole { get; private init; }

    /// <summary>Whether it reaches so far back that its request may fail for its size alone.</summary>
    public bool IsLong { get; private init; }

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
        from = Instant.Min(from, state.Postponed?.From ?? from);

        Duration offered = polled.Station.Provider.KeepsLive ?? LongestGap;
        Duration furthest = Duration.Min(Duration.Min(LongestGap, kept), offered);
        from = Instant.Max(from, now - furthest);
        return new PollSpan(polled, from, newest, isReview) { IsLong = now - from > LongestRoutine };
    }

    /// <summary>The part of it that a warning cannot wait for.</summary>
    public PollSpan NewestPart(Instant now) =>
        IsLong ? new PollSpan(Polled, StartOfNewest(Polled, now), Newest, IsReview: false) { Whole = this } : this;

    /// <summary>What is still to be fetched once it is stored. Null if nothing is.</summary>
    /// <param name="hasReadings">Whether it gave any. If so, a gauge that was silent may have filled that in.</param>
    public PostponedSpan? Remainder(bool hasReadings)
    {
        if (Whole is null)
        {
            return null;
        }

        Instant from = hasReadings ? Instant.Min(Whole.From, Newest ?? Whole.From) : Whole.From;
        return new PostponedSpan(from, Polled.State.Postponed is { } earlier ? earlier.LastBefore : Newest);
    }

    /// <summary>
    /// Gathers polls into requests: of one measure, from like times, and small enough to be answered.
    /// </summary>
    public static IEnumerable<PollSpan[]> Batches(IEnumerable<PollSpan> spans, Instant now)
    {
        // At a reading each quarter of an hour, this is some 60,000 rows.
        const double MostStationDays = 620;

        foreach (IGrouping<string, PollSpan> alike in spans.GroupBy(span => span.Company()))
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

    private static Instant StartOfNewest(PolledGauge polled, Instant now) => now - polled.Feed.Delay - Overlap;

    /// <summary>Polls share a request only if this is the same for them.</summary>
    private string Company()
    {
        bool isAlone = Polled.State.IsAlone || Polled.Station.Provider.MostStations == 1;
        return isAlone ? $"gauge {Polled.Id}" : $"{Polled.Gauge.Measures} {IsLong}";
    }
}
