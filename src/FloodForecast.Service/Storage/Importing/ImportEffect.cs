using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Calibration;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Service.Storage.Journal;

namespace FloodForecast.Service.Storage.Importing;

/// <summary>What importing one gauge's record does to a store.</summary>
internal sealed class ImportEffect
{
    private readonly GaugeRecord _record;
    private readonly List<Reading> _added = [];
    private readonly List<(Reading Stored, Reading New)> _corrections = [];
    private int _inFuture;
    private int _overruled;

    /// <param name="database">It is only read. Null if there is no store yet.</param>
    public ImportEffect(Database? database, GaugeRecord record, Instant now)
    {
        _record = record;
        Dictionary<(Instant, bool), FlaggedReading> last = LastRows(database);
        HashSet<Instant> overruled = OverruledTimes(database);
        foreach (Reading reading in record.Stages)
        {
            var flagged = new FlaggedReading(reading, StoredHistory.FlagOf(reading, now));
            bool isStored = last.TryGetValue((reading.Time, flagged.Flag.IsUsable()), out FlaggedReading stored);
            if (!isStored || stored != flagged)
            {
                Add(flagged, isStored ? stored.Reading : null, overruled.Contains(reading.Time));
            }
        }
    }

    public int Added => _added.Count;

    /// <param name="verb">Such as "added" or "would add".</param>
    public string Summary(string verb)
    {
        string corrections = _corrections.Count > 0 ? $", of which {_corrections.Count} correct stored ones" : "";
        return $"gauge {_record.Gauge.Id}: {verb} {Added} of {_record.Stages.Length} readings{corrections}.";
    }

    /// <summary>A sentence each on what is added, what is replaced and what will not be used.</summary>
    public IEnumerable<string> Details()
    {
        if (Added > 0)
        {
            string range = $"{Shown(_added.MinBy(one => one.Value))} to {Shown(_added.MaxBy(one => one.Value))}";
            yield return $"They run from {_added[0].Time.Iso()} to {_added[^1].Time.Iso()}, and from {range}.";
        }

        if (_corrections.Count > 0)
        {
            (Reading stored, Reading given) = _corrections.MaxBy(pair => Math.Abs(pair.New.Value - pair.Stored.Value));
            yield return $"The greatest correction is at {given.Time.Iso()}, from {Shown(stored)} to {Shown(given)}.";
        }

        if (Added < _record.Stages.Length)
        {
            yield return $"Left out, since they are stored already: {_record.Stages.Length - Added}.";
        }

        if (_inFuture > 0)
        {
            yield return $"Not used, since they are dated in the future: {_inFuture}.";
        }

        if (_overruled > 0)
        {
            yield return $"Not used, since a staff reading or a bad period overrules them: {_overruled}.";
        }
    }

    private void Add(FlaggedReading flagged, Reading? stored, bool isOverruled)
    {
        _added.Add(flagged.Reading);
        if (!flagged.Flag.IsUsable())
        {
            _inFuture++;
        }
        else if (isOverruled)
        {
            _overruled++;
        }
        else if (stored is { } before && before.Value != flagged.Reading.Value)
        {
            _corrections.Add((before, flagged.Reading));
        }
    }

    /// <summary>
    /// What the journal compares a new reading with: each time's last usable row, and last unusable one.
    /// </summary>
    private Dictionary<(Instant Time, bool IsUsable), FlaggedReading> LastRows(Database? database)
    {
        const string Sql = $"""
            SELECT time, stage, flag, form, max(id) FROM readings WHERE gauge = ?1 GROUP BY time, {ReadingSql.IsUsable}
            """;
        List<FlaggedReading> rows = database?.Query(Sql, ReadingSql.ReadFlagged, _record.Gauge.Id) ?? [];
        return rows.ToDictionary(row => (row.Reading.Time, row.Flag.IsUsable()));
    }

    private HashSet<Instant> OverruledTimes(Database? database)
    {
        const string Sql = $"""
            SELECT first, last FROM bad_periods WHERE gauge = ?1
            UNION SELECT time, time FROM readings WHERE gauge = ?1 AND {ReadingSql.IsManual}
            """;
        List<(Instant First, Instant Last)> spans = database?.Query(
            Sql,
            row => (row.GetInstant(0), row.GetInstant(1)),
            _record.Gauge.Id
        )
            ?? [];
        IEnumerable<Instant> times = _record.Stages.Select(reading => reading.Time);
        return [.. times.Where(time => spans.Exists(span => time >= span.First && time <= span.Last))];
    }

    private string Shown(Reading reading)
    {
        if (_record.Gauge.IsRain)
        {
            return $"{reading.Value:0.##} {(reading.Form == RainForm.Intensity ? "mm/h" : "mm")}";
        }

        return _record.Gauge.Units.InSi(reading.Value);
    }
}
