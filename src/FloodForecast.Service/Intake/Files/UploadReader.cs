using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Uploads;
using FloodForecast.Service.Monitoring;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Importing;

namespace FloodForecast.Service.Intake.Files;

/// <summary>Reads an upload that has settled, and leaves its new readings waiting to be stored.</summary>
internal sealed class UploadReader(
    SiteSettings settings,
    UploadFolder folder,
    Store store,
    TimeProvider clock,
    ILogger log
)
{
    /// <summary>Each batch waits its turn in the inbox, so a live reading waits for no more than one.</summary>
    private const int ReadingsInBatch = 500;

    private const int MostNotesRemembered = 1000;

    private readonly UploadSettings _uploads = settings.Uploads!;
    private readonly HashSet<string> _notesLogged = [];

    /// <summary>Does nothing unless the file has a new version that has settled, or has long kept changing.</summary>
    public void Read(Upload upload)
    {
        try
        {
            if (upload.File.TakeIfSettled() is { } content)
            {
                upload.RestlessReads = 0;
                Read(upload, content, isSettled: true);
            }
            else if (upload.File.TakeIfUnreadFor(Upload.RestlessIsReadEvery) is { } soFar)
            {
                upload.RestlessReads++;
                Read(upload, soFar, isSettled: false);
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // A server makes an empty file before the logger has sent anything.
            bool mayBeStarting = upload.File.Length == 0 && upload.File.StillFor < Upload.StalledAfter;
            upload.Fault = mayBeStarting ? null : $"{failure.Cause()}.";
            upload.File.GiveAgain();
        }
    }

    /// <summary>
    /// Leaves out what is stored already, which is most of a file that grows. That includes a value which has been
    /// corrected since the file was written.
    /// </summary>
    private static IEnumerable<FlaggedReading> NewsIn(
        Database database,
        string gauge,
        FlaggedReading[] readings,
        Instant written
    )
    {
        const string Sql = $"""
            SELECT time, stage, received FROM readings
            WHERE gauge = ?1 AND time BETWEEN ?2 AND ?3 AND NOT ({ImportLog.IsOnlyImported}) ORDER BY +id
            """;
        foreach (FlaggedReading[] part in readings.Chunk(ReadingsInBatch))
        {
            var stored = database
                .Query(
                    Sql,
                    row => (Time: row.GetInstant(0), Value: row.GetDouble(1), Received: row.GetInstant(2)),
                    gauge,
                    part[0].Reading.Time,
                    part[^1].Reading.Time
                )
                .ToLookup(row => row.Time);
            foreach (FlaggedReading flagged in part)
            {
                var rows = stored[flagged.Reading.Time];
                bool wasSent = rows.Any(row => row.Value == flagged.Reading.Value);
                bool isRepeat =
                    wasSent && (rows.Last().Value == flagged.Reading.Value || rows.Last().Received > written);
                if (!isRepeat)
                {
                    yield return flagged;
                }
            }
        }
    }

    /// <summary>
    /// The gauges go forward together, or one's readings would be too late for a reach that another had led on.
    /// </summary>
    private static IEnumerable<Arrival[]> InBatches(List<Arrival> arrivals)
    {
        Dictionary<string, Arrival> byGauge = arrivals.ToDictionary(arrival => arrival.Gauge);
        var inOrder = arrivals
            .SelectMany(arrival => arrival.Readings, (arrival, flagged) => (arrival.Gauge, Flagged: flagged))
            .OrderBy(one => one.Flagged.Reading.Time);
        foreach (var batch in inOrder.Chunk(ReadingsInBatch))
        {
            var parts = batch.GroupBy(one => one.Gauge, one => one.Flagged);
            yield return [.. parts.Select(part => byGauge[part.Key] with { Readings = [.. part] })];
        }
    }

    private void Read(Upload upload, byte[] bytes, bool isSettled)
    {
        int wholeLength = _uploads.TrustsLastLine && isSettled ? bytes.Length : UploadedText.WholeLength(bytes);
        byte[] header = folder.LostHeader(upload.Name, bytes);
        byte[] whole = [.. header, .. bytes.AsSpan(0, wholeLength)];
        upload.BorrowedStart = header.Length == 0 ? null : [.. whole.Take(UploadedText.LongestHeaderBytes)];

        List<string> faults = [];
        try
        {
            Instant now = clock.Now();
            var content = new UploadContent(upload.Name, whole, settings.Gauges, _uploads.Options, now);
            faults.AddRange(content.Faults);
            QueueNews(upload, content, now);
        }
        catch (Exception defect) when (defect is not Microsoft.Data.Sqlite.SqliteException)
        {
            // One file must not stop the daemon, and stop it again at each start.
            log.Say(LogLevel.Error, $"uploads: failed on {upload.Name.Quoted()}: {defect.ToString().OneLine()}");
            faults.Add($"the daemon failed on it: {defect.Cause()}.");
        }

        if (isSettled && wholeLength < bytes.Length)
        {
            faults.Add(UploadedText.WhyNotWhole(bytes));
        }

        bool isBad = faults.Count > 0 && (isSettled || upload.NeverRests);
        upload.Fault = isBad ? string.Join(' ', faults).OneLine() : null;
        if (isBad)
        {
            // The fault names only the newest of several bad files.
            LogNewNotes(upload.Name, faults);
        }
    }

    private void QueueNews(Upload upload, UploadContent content, Instant now)
    {
        List<Arrival> arrivals = [];
        List<string> counts = [];
        foreach (UploadRecord record in content.Records)
        {
            string gauge = record.Gauge.Id;
            FlaggedReading[] news = store.Read(database =>
                NewsIn(database, gauge, record.Readings, upload.File.Written).ToArray()
            );
            arrivals.Add(new Arrival(gauge, news, now) { SecondPasses = record.SecondPasses() });
            counts.Add($"{news.Length} new of {record.Readings.Length} readings for {gauge}");
        }

        upload.Waiting = new Queue<Arrival[]>(InBatches(arrivals));
        if (counts.Count > 0)
        {
            log.Say(LogLevel.Information, $"uploads: {upload.Name.OneLine()} has {string.Join(", ", counts)}.");
            LogNewNotes(upload.Name, content.Notes);
        }
    }

    /// <summary>A logger's files are all alike, so what is assumed of them is said once.</summary>
    private void LogNewNotes(string name, List<string> notes)
    {
        if (_notesLogged.Count > MostNotesRemembered)
        {
            _notesLogged.Clear();
        }

        foreach (string note in notes.Select(note => note.Replace($"{name}: ", "", StringComparison.Ordinal)))
        {
            if (_notesLogged.Add($"{Path.GetDirectoryName(name)}/{note}"))
            {
                log.Say(LogLevel.Information, $"uploads: {name}: {note}".OneLine());
            }
        }
    }
}
