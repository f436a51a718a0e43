using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Sources;
using FloodForecast.Service.Monitoring;

namespace FloodForecast.Service.Intake.Polling;

/// <summary>Fetches the readings of the gauges at one service, in as few requests as that allows.</summary>
internal sealed class StationPoller : IPoller
{
    /// <summary>How far a service's clock may be ahead of ours.</summary>
    public static readonly Duration ClockAllowance = Duration.FromMinutes(5);

    /// <summary>How far ahead predictions are fetched, at each review.</summary>
    private static readonly Duration PredictedSpan = Duration.FromDays(10);

    /// <summary>A reach uses no reading from before its rewind window, so a review stays this far inside it.</summary>
    private const double ShareOfRewind = 6.0 / 7;

    /// <summary>A station that needs a request of its own to fail is asked this many times less often.</summary>
    private const int RestOfLoners = 4;

    /// <summary>No further request is made while replies have been held for this long.</summary>
    private static readonly Duration LongestHold = Duration.FromSeconds(20);

    private readonly PollingParts _parts;
    private readonly PollRecorder _recorder;
    private readonly PolledGauge[] _gauges;
    private readonly StationProvider _provider;
    private readonly Duration _leastInterval;

    /// <summary>The outages in a row in this round.</summary>
    private readonly List<SourceException> _outages = [];

    /// <summary>
    /// Long replies that wait to be stored together. One gauge's alone would carry its reach for days without the rest.
    /// </summary>
    private readonly List<(PollSpan Span, SeriesReadings Found)> _held = [];

    /// <param name="gauges">All with the same service.</param>
    public StationPoller(IEnumerable<Gauge> gauges, PollingParts parts, PollRecorder recorder)
    {
        _parts = parts;
        _recorder = recorder;
        _gauges = [.. gauges.Select(Recalled)];
        _provider = _gauges[0].Station.Provider;

        int requests = _gauges
            .GroupBy(one => one.Gauge.Measures)
            .Sum(alike => alike.Chunk(_provider.MostStations).Count());
        _leastInterval = parts.LeastInterval(_provider, requests);
        if (_gauges.Any(one => one.Feed.Interval < _leastInterval))
        {
            Say(LogLevel.Warning, $"its limit on requests allows a poll only every {_leastInterval.Brief()}.");
        }
    }

    public bool IsDue => _gauges.Any(IsGaugeDue);

    public void ReportFaults() => _parts.Faults.Report(_gauges);

    public async Task PollAsync(CancellationToken stop)
    {
        // Those that work go first, and those that fail take turns, so that none holds up another.
        PolledGauge[] due =
        [
            .. DueNow().OrderBy(one => one.State.Failure is not null).ThenBy(one => one.State.LastAsked),
        ];
        _outages.Clear();
        long began = _parts.Clock.GetTimestamp();
        foreach (PolledGauge[] stations in due.Where(one => one.State.Series is null).Chunk(_provider.MostStations))
        {
            await TryAsync(stations, one => one, FindSeriesAsync, Fail, stop);
        }

        await ReadNewestFirstAsync([.. due.Where(one => one.State.Series is not null)], stop);
        foreach (PollState state in due.Select(one => one.State))
        {
            bool hasGapToFill = state is { Failure: null, AskedUntil: null };
            state.LastTried = hasGapToFill ? null : began;
        }
    }

    /// <summary>
    /// A request for many stations that is not found has a wrong address, and no one station is to blame.
    /// </summary>
    private static bool MayBeOneStations(SourceException failure) => !failure.IsOutage && failure.Status != 404;

    /// <summary>A station that spoils requests is found with short ones, since every long one may fail alike.</summary>
    private static bool MaySplit<T>(T[] batch) => batch is [not PollSpan { IsLong: true }, _, ..];

    private static bool HasReadings(PollSpan span, SeriesReadings found) =>
        found.Readings.Any(reading => reading.Time >= span.From);

    private PolledGauge Recalled(Gauge gauge)
    {
        Station station = _parts.Settings.Sources.Stations[gauge.Id];
        Uri? url = _parts.Client.SettingsOf(station.Provider).UrlOf(station.Provider);
        PollState state = _parts.Memory.StateOf($"readings of {gauge.Id}", (station, gauge.Measures, url));
        state.NoteReload();
        IEnumerable<Duration> rewinds = _parts.Settings.ReachesAt(gauge.Id).Select(reach => reach.Rewind);
        return new PolledGauge(gauge, station, state, rewinds.Append(Reach.DefaultRewind).Min() * ShareOfRewind);
    }

    private bool IsGaugeDue(PolledGauge polled)
    {
        Duration interval = polled.Feed.Interval * (polled.State.IsAlone ? RestOfLoners : 1);
        return polled.State.IsDue(interval, _leastInterval, _parts.Clock);
    }

    /// <summary>Gauges that can share a request are polled together, so that they do not drift apart.</summary>
    private IEnumerable<PolledGauge> DueNow()
    {
        bool IsSharing(PolledGauge one) => _provider.MostStations > 1 && !one.State.IsAlone;

        Duration? shared = _gauges.Where(IsSharing).Where(IsGaugeDue).Max(one => (Duration?)one.Feed.Interval);
        return _gauges.Where(one => IsGaugeDue(one) || (IsSharing(one) && one.Feed.Interval <= shared));
    }

    private PollSpan SpanOf(PolledGauge polled, Instant now) =>
        PollSpan.Of(polled, _recorder.NewestOf(polled), _parts.Settings.Retention.Readings, now);

    /// <summary>No gauge's newest readings wait behind a long request that fails, or that follows a failure.</summary>
    private async Task ReadNewestFirstAsync(PolledGauge[] gauges, CancellationToken stop)
    {
        Instant now = _parts.Clock.Now();
        PollSpan[] first =
        [
            .. gauges.Select(one => one.State.TakesNewestFirst ? SpanOf(one, now).NewestPart(now) : SpanOf(one, now)),
        ];
        await ReadInBatchesAsync(first, stop);

        // A service that has failed on long requests may yet answer short ones.
        _outages.Clear();
        IEnumerable<PollSpan> failed = first.Where(span => span.IsLong && span.Polled.State.IsWary);
        await ReadInBatchesAsync([.. failed.Select(span => span.NewestPart(now))], stop);

        IEnumerable<PolledGauge> behind = gauges.Where(one => one.State is { Postponed: not null, IsWary: false });
        await ReadInBatchesAsync([.. behind.Select(one => SpanOf(one, now))], stop);
    }

    private async Task ReadInBatchesAsync(PollSpan[] spans, CancellationToken stop)
    {
        _held.Clear();
        Instant heldSince = _parts.Clock.Now();
        foreach (PollSpan[] batch in PollSpan.Batches(spans, heldSince).ToList())
        {
            await TryAsync(batch, span => span.Polled, ReadAsync, FailToRead, stop);
            if (_parts.Clock.Now() - heldSince >= LongestHold)
            {
                await StoreHeldAsync(heldSince, stop);
                heldSince = _parts.Clock.Now();
            }
        }

        await StoreHeldAsync(heldSince, stop);
    }

    /// <summary>Makes one request. If one station may have spoilt it, each half is asked for by itself.</summary>
    private async Task TryAsync<T>(
        T[] batch,
        Func<T, PolledGauge> gaugeOf,
        Func<T[], CancellationToken, Task> askAsync,
        Action<T[], SourceException> fail,
        CancellationToken stop
    )
    {
        PolledGauge[] gauges = [.. batch.Select(gaugeOf)];
        if (_outages.Count >= PollingParts.OutagesBeforeResting)
        {
            fail(batch, _outages[^1]);
            return;
        }

        try
        {
            Array.ForEach(gauges, one => one.State.LastAsked = _parts.Clock.GetTimestamp());
            await askAsync(batch, stop);
            _outages.Clear();
        }
        catch (SourceException failure) when (MaySplit(batch) && MayBeOneStations(failure))
        {
            Array.ForEach(gauges, one => one.State.IsAlone = true);
            await TryAsync(batch[..(batch.Length / 2)], gaugeOf, askAsync, fail, stop);
            await TryAsync(batch[(batch.Length / 2)..], gaugeOf, askAsync, fail, stop);
        }
        catch (SourceException failure) when (failure.IsOutage || batch.Length > 1)
        {
            _outages.Add(new SourceException(failure.Message) { IsOutage = true, Status = failure.Status });
            fail(batch, _outages[^1]);
        }
        catch (SourceException failure)
        {
            fail(batch, failure);
        }
    }

    private async Task FindSeriesAsync(PolledGauge[] gauges, CancellationToken stop)
    {
        Station[] stations = [.. gauges.Select(one => one.Station).Distinct()];
        IReadOnlyList<StationSeries> listed = await _parts.Client.ListSeriesAsync(stations, stop);
        foreach (PolledGauge polled in gauges)
        {
            try
            {
                polled.State.Series = StationSeries.Pick(listed, polled.Station, polled.Gauge.Measures);
                polled.State.IsAlone = false;
                SayIfChosen(polled, listed);
            }
            catch (SourceException failure)
            {
                Fail([polled], failure);
            }
        }
    }

    private async Task ReadAsync(PollSpan[] batch, CancellationToken stop)
    {
        Instant now = _parts.Clock.Now();
        bool looksAhead = _provider.Predicts && batch.Any(span => span.IsReview);
        Instant until = now + (looksAhead ? PredictedSpan : ClockAllowance);
        StationSeries[] series = [.. batch.Select(span => span.Polled.State.Series!)];
        SeriesReadings[] found = await _parts.Client.ReadAsync(series, batch.Min(span => span.From), until, stop);
        if (batch[0].IsLong)
        {
            _held.AddRange(batch.Zip(found));
            return;
        }

        await StoreAsync([.. batch.Zip(found)], now, stop);
    }

    private async Task StoreHeldAsync(Instant asked, CancellationToken stop)
    {
        (PollSpan Span, SeriesReadings Found)[] held = [.. _held];
        _held.Clear();
        await StoreAsync(held, asked, stop);
    }

    /// <param name="asked">When the first of them was asked for.</param>
    private async Task StoreAsync((PollSpan Span, SeriesReadings Found)[] all, Instant asked, CancellationToken stop)
    {
        (PollSpan Span, SeriesReadings Found)[] polls = [.. all.Where(poll => Accept(poll.Span, poll.Found))];
        if (!await _recorder.RecordAsync(polls, _parts.Clock.Now(), stop))
        {
            var failure = new SourceException("what it gave could not be stored") { IsOutage = true };
            FailToRead([.. all.Select(poll => poll.Span)], failure);
            return;
        }

        foreach ((PollSpan span, SeriesReadings given) in all)
        {
            PollState state = span.Polled.State;
            state.IsWary = false;
            state.IsAhead = !_provider.Predicts && given.LatestLeftOut > _parts.Clock.Now() + ClockAllowance;
            state.Postponed = span.Remainder(HasReadings(span, given));
            state.CatchUpFailure = span.Whole is null ? null : state.CatchUpFailure;
        }

        foreach ((PollSpan span, SeriesReadings given) in polls)
        {
            SayNotesOfFirstPoll(span.Polled, given);
            SayIfGapIsLeft(span.Whole ?? span, asked);
            span.Polled.State.NoteSuccess(provesStation: span.Whole is null || HasReadings(span, given));
            span.Polled.State.AskedUntil = asked;
            span.Polled.State.Reviewed = span.IsReview ? asked : span.Polled.State.Reviewed;
            _parts.Meters.LastPolled.WithLabels(span.Polled.Id).Set(asked.ToUnixTimeSeconds());
        }
    }

    /// <summary>Whether what was found is to be stored. If not, the gauge's state is given the reason.</summary>
    private bool Accept(PollSpan span, SeriesReadings found)
    {
        if (span.Whole is not null)
        {
            // What it lacks is judged when the whole is fetched.
            return true;
        }

        PollState state = span.Polled.State;
        bool hasReadings = HasReadings(span, found);
        if (hasReadings && span.SkipsSilence)
        {
            // It is back, and may have filled in its silence. The next poll follows at once, and asks for all of that.
            state.NoteSuccess();
            state.AskedUntil = null;
            return false;
        }

        // A gauge that has merely stopped is told of as silent.
        bool isEmpty = !hasReadings && (span.Newest is null || found.Unfit.Length == 0);
        if (isEmpty && !(span.From > span.Newest))
        {
            Fail([span.Polled], SourceException.OfStation("it has no recent readings"));
            return false;
        }

        return true;
    }

    /// <summary>Whether a gauge is failing is decided by a request for its newest readings alone.</summary>
    private void FailToRead(PollSpan[] batch, SourceException failure)
    {
        foreach (PollSpan span in batch)
        {
            span.Polled.State.IsWary = true;
            if (span.IsLong)
            {
                span.Polled.State.CatchUpFailure = failure;
            }
            else
            {
                Fail([span.Polled], failure);
            }
        }
    }

    private void Fail(PolledGauge[] gauges, SourceException failure)
    {
        foreach (PolledGauge polled in gauges)
        {
            polled.State.NoteFailure(failure);
            _parts.Meters.SourceFailures.WithLabels(polled.Feed.Service).Inc();
        }
    }

    private void SayIfChosen(PolledGauge polled, IReadOnlyList<StationSeries> listed)
    {
        int choices = listed.Count(one => one.Station == polled.Station && one.Measure == polled.Gauge.Measures);
        if (choices > 1 && polled.Station.Series is null)
        {
            string id = polled.State.Series!.Id.OneLine();
            Say(
                LogLevel.Information,
                $"gauge {polled.Id} reads series {id}, of {choices}. Name it in 'series' to keep it."
            );
        }
    }

    private void SayNotesOfFirstPoll(PolledGauge polled, SeriesReadings given)
    {
        foreach (string note in polled.State is { Reviewed: null, AskedUntil: null } ? given.Notes : [])
        {
            Say(LogLevel.Warning, $"gauge {polled.Id}: {note.OneLine()}");
        }
    }

    private void SayIfGapIsLeft(PollSpan span, Instant now)
    {
        if (span.LeavesGap)
        {
            string why =
                now - span.Newest > _provider.KeepsLive
                    ? $"the service keeps only {_provider.KeepsLive!.Value.Brief()} of recent readings"
                    : "that is too long ago. Use 'fetch' and 'import' to fill it";
            string gap = $"from {span.Newest!.Value.Iso()} to {span.From.Iso()}";
            Say(LogLevel.Warning, $"gauge {span.Polled.Id} keeps a gap {gap}, since {why}.");
        }
    }

    private void Say(LogLevel level, string text) => _parts.Log.Say(level, $"{_gauges[0].Feed.ServiceFault}: {text}");
}
