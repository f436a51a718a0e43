using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Sources;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Alerts;
using FloodForecast.Service.Storage.Journal;

namespace FloodForecast.Service.Intake.Polling;

/// <summary>Compares what was fetched with the journal, and hands the pipeline only the differences.</summary>
internal sealed class PollRecorder(Store store, Inbox inbox)
{
    public Instant? NewestOf(PolledGauge polled) => store.Read(database => database.NewestFromSensor(polled.Id));

    /// <returns>False if the pipeline failed on any of it.</returns>
    public async Task<bool> RecordAsync(
        IEnumerable<(PollSpan Span, SeriesReadings Found)> polls,
        Instant now,
        CancellationToken stop
    )
    {
        // The gauges go in side by side, a day at a time. Otherwise the first would carry its reach so far ahead that
        // the others' readings came too late to be used.
        (int Day, Arrival Arrival)[] parts = [.. polls.SelectMany(poll => ArrivalsOf(poll.Span, poll.Found, now))];
        bool isAllStored = true;
        foreach (
            IGrouping<int, Arrival> day in parts.GroupBy(part => part.Day, part => part.Arrival).OrderBy(day => day.Key)
        )
        {
            isAllStored &= await inbox.StoreAsync([.. day], stop);
        }

        return isAllStored;
    }

    /// <summary>A flood that was over before the gauge was first polled is history, and was missed by nobody.</summary>
    private static Action<Database>? MarkAsHistory(PollSpan span, Instant until) =>
        span.Newest is null ? database => database.SaveExamined(span.Polled.Id, until) : null;

    /// <summary>A gap that is filled after newer readings has not yet been looked through for a missed flood.</summary>
    private static Action<Database>? MarkAsUnexamined(PollSpan span) =>
        span.Whole is null && span.Polled.State.Postponed?.LastBefore is { } last
            ? database => database.SaveExamined(span.Polled.Id, last)
            : null;

    private IEnumerable<(int Day, Arrival Arrival)> ArrivalsOf(PollSpan span, SeriesReadings found, Instant now)
    {
        string gauge = span.Polled.Id;
        Instant until = span.Polled.Feed.IsPredicted ? now : now + StationPoller.ClockAllowance;
        List<FlaggedReading> stored = store.Read(database => database.FlaggedFromSensor(gauge, span.From, until));
        var news = PolledNews.Of(span.Polled.Gauge, found, span.From, until, stored);
        foreach (IGrouping<int, FlaggedReading> day in news.Readings.GroupBy(one => (one.Reading.Time - now).Days))
        {
            Instant last = day.Last().Reading.Time;
            bool isLastDay = last == news.Readings[^1].Reading.Time;
            Action<Database>? mark = MarkAsHistory(span, last) ?? (isLastDay ? MarkAsUnexamined(span) : null);
            yield return (day.Key, new Arrival(gauge, [.. day], now) { Amendment = mark });
        }

        if (news.Retracted.Length > 0)
        {
            yield return (0, new Arrival(gauge, [], now) { Retracted = news.Retracted });
        }

        if (span.Polled.Feed.IsPredicted && span.IsReview)
        {
            IEnumerable<FlaggedReading> all = found.Readings.Select(one => PolledNews.Screened(span.Polled.Gauge, one));
            Reading[] future = [.. all.Where(one => one.Flag.IsUsable()).Select(one => one.Reading)];
            yield return (0, new Arrival(gauge, [], now) { Schedule = future });
        }
    }
}
