using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Storage.Journal;
using FloodForecast.Service.Storage.Queueing;

namespace FloodForecast.Service.Storage.Importing;

/// <summary>
/// Takes one import's rows out of the journal, so that those beneath them count again, and takes its reaches back to
/// before they learnt from it. Making one only reads the store.
/// </summary>
internal sealed class ImportUndoing
{
    /// <summary>The rows to remove, given the import's first and last.</summary>
    private const string ItsRows = "readings WHERE id BETWEEN ?1 AND ?2 AND id NOT IN sent_since_import";

    /// <summary>For each of those, the usable row before the import that counts again without it.</summary>
    private const string RowBeneath = $"""
        (SELECT max(id) FROM readings AS beneath
        WHERE beneath.gauge = readings.gauge AND beneath.time = readings.time AND beneath.id < ?1
            AND beneath.flag < {ReadingSql.FirstUnusableFlag} AND readings.flag < {ReadingSql.FirstUnusableFlag})
        """;

    private readonly Database _database;
    private readonly SiteSettings _settings;

    /// <param name="number">Null for the last import that stands.</param>
    /// <exception cref="InputException">There is no such import, or a later one must be undone first.</exception>
    public ImportUndoing(Database database, SiteSettings settings, long? number)
    {
        _database = database;
        _settings = settings;
        List<ImportRecord> imports = database.Imports();
        Import = Choose(imports, number);
        Gauges = GaugesOf(Import);
        RequireNoneBuiltOnIt(imports);
    }

    public ImportRecord Import { get; }

    /// <summary>What is undone at each gauge, by the id that the gauge has now.</summary>
    public IReadOnlyList<UndoneAtGauge> Gauges { get; }

    public void Run(Instant now)
    {
        RemoveReadings();
        foreach (UndoneAtGauge gauge in Gauges)
        {
            ExamineAgainAfterNewest(gauge.Id);
        }

        foreach (string reach in ReachesOf(Import, Gauges))
        {
            RestoreReach(reach);
        }

        const string Sql = """
            UPDATE imports SET undone = ?2 WHERE id = ?1;
            DELETE FROM reaches_before_import WHERE import = ?1
            """;
        _database.Execute(Sql, Import.Number, now);
    }

    private static ImportRecord Choose(List<ImportRecord> imports, long? number)
    {
        if (number is null)
        {
            return imports.FindLast(import => import.Undone is null)
                ?? throw new InputException("there is no import to undo.");
        }

        ImportRecord chosen = imports.Find(import => import.Number == number)
            ?? throw new InputException($"there is no import {number}. See them with --list.");
        if (chosen.Undone is { } undone)
        {
            throw new InputException($"import {number} was undone already, at {undone.Iso()}.");
        }

        return chosen;
    }

    private List<UndoneAtGauge> GaugesOf(ImportRecord import)
    {
        const string Sql = $"""
            SELECT gauge, min(time), sum(NOT is_kept), sum(NOT is_kept AND beneath IS NOT NULL), sum(is_kept)
            FROM (
                SELECT gauge, time, id IN sent_since_import AS is_kept, {RowBeneath} AS beneath
                FROM readings WHERE id BETWEEN ?1 AND ?2)
            GROUP BY gauge
            """;
        return _database.Query(
            Sql,
            row => new UndoneAtGauge(
                row.GetString(0),
                row.GetInstant(1),
                row.GetInt32(2),
                row.GetInt32(3),
                row.GetInt32(4)
            ),
            import.FirstReading,
            import.LastReading
        );
    }

    /// <summary>Those that it touched then, and those that have been given its gauges since.</summary>
    private IEnumerable<string> ReachesOf(ImportRecord import, IEnumerable<UndoneAtGauge> gauges) =>
        ReachBeforeImport
            .ReachesOf(_database, import.Number)
            .Union(gauges.SelectMany(gauge => _settings.ReachesAt(gauge.Id)).Select(reach => reach.Id));

    /// <summary>A later import left out what this one had added, and kept states that had learnt from it.</summary>
    private void RequireNoneBuiltOnIt(List<ImportRecord> imports)
    {
        HashSet<string> ownGauges = [.. Gauges.Select(gauge => gauge.Id)];
        HashSet<string> ownReaches = [.. ReachesOf(Import, Gauges)];
        bool IsBuiltOnIt(ImportRecord later)
        {
            List<UndoneAtGauge> gauges = GaugesOf(later);
            return ownGauges.Overlaps(gauges.Select(gauge => gauge.Id))
                || ownReaches.Overlaps(ReachesOf(later, gauges));
        }

        if (imports.FindLast(one => one.Number > Import.Number && one.Undone is null && IsBuiltOnIt(one)) is { } last)
        {
            throw new InputException(
                $"import {last.Number} came later, at the same gauges or reaches. "
                    + "Undo that first, and afterwards import its files again."
            );
        }
    }

    private void RemoveReadings()
    {
        if (_settings.Influx is not null)
        {
            SendRestoredToInflux();
        }

        const string Sql = $"""
            DELETE FROM outbox WHERE kind = ?3 AND item IN (SELECT id FROM {ItsRows});
            DELETE FROM too_late WHERE reading IN (SELECT id FROM {ItsRows});
            DELETE FROM borne_out WHERE (gauge, time, stage) IN (SELECT gauge, time, stage FROM {ItsRows});
            DELETE FROM {ItsRows};
            DELETE FROM sent_since_import WHERE reading BETWEEN ?1 AND ?2
            """;
        _database.Execute(Sql, Import.FirstReading, Import.LastReading, (int)OutboxKind.Reading);
    }

    private void SendRestoredToInflux()
    {
        const string Sql =
            $"SELECT beneath FROM (SELECT {RowBeneath} AS beneath FROM {ItsRows}) WHERE beneath NOT NULL";
        foreach (long id in _database.Query(Sql, row => row.GetInt64(0), Import.FirstReading, Import.LastReading))
        {
            _database.Enqueue(Queues.Influx, OutboxKind.Reading, id);
        }
    }

    /// <summary>
    /// The import marked its period as needing no alert, which does not hold for readings yet to come.
    /// </summary>
    private void ExamineAgainAfterNewest(string gauge)
    {
        const string Sql = """
            DELETE FROM examined WHERE gauge = ?1 AND ?2 IS NULL;
            UPDATE examined SET time = min(time, ?2) WHERE gauge = ?1
            """;
        _database.Execute(Sql, gauge, _database.NewestReading(gauge));
    }

    /// <summary>A reach that has left the configuration may have read any of the gauges.</summary>
    private void RestoreReach(string id)
    {
        Reach? reach = _settings.ReachById(id);
        string[] sensors = [.. reach?.Sensors.Select(gauge => gauge.Id) ?? []];
        UndoneAtGauge[] own = [.. Gauges.Where(gauge => sensors.Contains(gauge.Id))];
        Instant? changedFrom = (own.Length > 0 ? own : Gauges).Min(gauge => (Instant?)gauge.From);
        Instant? newest = sensors.Max(_database.NewestReading);
        Instant? lastStep = newest is null ? null : reach!.Grid.TimeOf(reach.Grid.Floor(newest.Value));

        // If retention has dropped all its rows, only the reach's state still holds anything of the import.
        new ReachBeforeImport(_database, Import.Number, id).Restore(changedFrom ?? Instant.MinValue, lastStep);
    }
}

/// <summary>What undoing an import does at one gauge.</summary>
/// <param name="From">The time of the first reading that was imported.</param>
/// <param name="Restored">How many of those that are removed had replaced one, which counts again.</param>
/// <param name="Kept">How many stay, since a logger has sent the same.</param>
internal sealed record UndoneAtGauge(string Id, Instant From, int Removed, int Restored, int Kept);
