using FloodForecast.Service.Storage.Reaches;

namespace FloodForecast.Service.Storage.Importing;

/// <summary>
/// Keeps what a reach had before an import, and gives it back. Its base state may hold lessons from readings that are
/// gone, so it cannot simply be worked out again.
/// </summary>
internal sealed class ReachBeforeImport(Database database, long import, string reach)
{
    private const string ItsRow = "reaches_before_import WHERE import = ?1 AND reach = ?2";

    /// <summary>The reaches that an import touched.</summary>
    public static List<string> ReachesOf(Database database, long import) =>
        database.Query("SELECT reach FROM reaches_before_import WHERE import = ?1", row => row.GetString(0), import);

    /// <summary>Keeps the reaches as they are now, for the import that is recorded next.</summary>
    public static void KeepAll(Database database, IEnumerable<string> reaches)
    {
        const string Sql = """
            INSERT INTO reaches_before_import
            SELECT (SELECT coalesce(max(id), 0) + 1 FROM imports), ?1, fingerprint, last_issued, time, version, state,
                (SELECT json_group_array(reading) FROM too_late WHERE reach = ?1)
            FROM (SELECT 1) LEFT JOIN reaches ON id = ?1 LEFT JOIN states ON reach = ?1 AND is_base
            """;
        foreach (string id in reaches)
        {
            database.Execute(Sql, id);
        }
    }

    /// <summary>Takes the reach back to a state that owes nothing to the import. It steps on from there.</summary>
    /// <param name="changedFrom">The time of the first reading that the import added.</param>
    /// <param name="lastStep">The step of the newest reading that is left to the reach.</param>
    public void Restore(Instant changedFrom, Instant? lastStep)
    {
        if (database.Progress(reach) is not { } progress)
        {
            return;
        }

        (string? fingerprint, Instant? issuedBefore, Instant? baseBefore) = Kept();
        database.Execute("DELETE FROM retired_bases WHERE reach = ?1 AND time >= ?2", reach, changedFrom);
        database.DropCheckpoints(reach, Instant.MinValue);
        AdmitLateReadings();
        bool hasLostOrTaintedBase = changedFrom <= baseBefore || changedFrom <= database.BaseTime(reach);
        if (hasLostOrTaintedBase)
        {
            database.DropStates(reach);
            RestoreBase(isSameReach: fingerprint == progress.Fingerprint);
        }

        // Steps that only the import reached must be issued again when their true readings come.
        Instant? lastTrueStep = new[] { issuedBefore, lastStep }.Max();
        Instant? lastIssued = lastTrueStep is null ? null : new[] { progress.LastIssued, lastTrueStep }.Min();
        database.SaveProgress(reach, progress with { LastIssued = lastIssued, OwesRevision = lastIssued is not null });
    }

    /// <summary>All are null for a reach that was configured after the import.</summary>
    private (string? Fingerprint, Instant? LastIssued, Instant? BaseTime) Kept()
    {
        const string Sql = $"SELECT fingerprint, last_issued, base_time FROM {ItsRow} AND fingerprint NOT NULL";
        return database
            .Query(Sql, row => (row.GetString(0), row.GetInstantOrNull(1), row.GetInstantOrNull(2)), import, reach)
            .FirstOrDefault();
    }

    /// <summary>A reading that has come since may have seemed too late only beside the imported ones.</summary>
    private void AdmitLateReadings()
    {
        const string Sql = """
            DELETE FROM too_late WHERE reach = ?2 AND reading > (SELECT last_reading FROM imports WHERE id = ?1)
            """;
        database.Execute(Sql, import, reach);
    }

    /// <summary>A base that was for another configuration is set aside, in case that change is undone too.</summary>
    private void RestoreBase(bool isSameReach)
    {
        const string Reinstate = $"""
            INSERT INTO states SELECT reach, base_time, 1, version, state FROM {ItsRow} AND state NOT NULL;
            INSERT INTO too_late SELECT ?2, value FROM json_each((SELECT too_late FROM {ItsRow}))
            """;
        const string SetAside = $"""
            INSERT OR REPLACE INTO retired_bases (reach, fingerprint, time, version, state)
            SELECT reach, fingerprint, base_time, version, state FROM {ItsRow} AND state NOT NULL
            """;
        database.Execute(isSameReach ? Reinstate : SetAside, import, reach);
    }
}
