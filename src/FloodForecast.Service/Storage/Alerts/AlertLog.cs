using System.Text.Json;
using FloodForecast.Forecasting.Alerts;
using FloodForecast.Formats.Text;

namespace FloodForecast.Service.Storage.Alerts;

/// <summary>The stored open alerts, and the log of every notice. Notices are added and never changed.</summary>
internal static class AlertLog
{
    /// <summary>Every open alert, by its <see cref="AlertSubject"/>.</summary>
    public static Dictionary<string, Alert> OpenAlerts(this Database database)
    {
        List<KeyValuePair<string, Alert>> rows = database.Query("SELECT subject, alert FROM open_alerts", row =>
            KeyValuePair.Create(row.GetString(0), StoredJson.Read<Alert>(row.GetString(1)))
        );
        return rows.ToDictionary();
    }

    public static Alert? OpenAlert(this Database database, string subject)
    {
        const string Sql = "SELECT alert FROM open_alerts WHERE subject = ?1";
        return database.Query(Sql, row => StoredJson.Read<Alert>(row.GetString(0)), subject).FirstOrDefault();
    }

    /// <summary>
    /// Keeps an alert open under a subject. An alert that has not changed causes no write to the disk.
    /// </summary>
    /// <param name="alert">Null closes the subject's alert.</param>
    public static void SaveAlert(this Database database, string subject, Alert? alert)
    {
        if (alert is null)
        {
            database.Execute("DELETE FROM open_alerts WHERE subject = ?1", subject);
            return;
        }

        database.Execute(
            "INSERT INTO open_alerts VALUES (?1, ?2) ON CONFLICT DO UPDATE SET alert = ?2 WHERE alert <> ?2",
            subject,
            StoredJson.Write(alert)
        );
    }

    /// <summary>Forgets the open alert with an id, under whichever subject it is kept.</summary>
    public static void DropAlert(this Database database, string id) =>
        database.Execute("DELETE FROM open_alerts WHERE alert ->> 'id' = ?1", id);

    /// <summary>Logs a notice, and gives the id of its row.</summary>
    /// <param name="isPublic">Whether it belongs in the CAP feed.</param>
    public static long AppendNotice(this Database database, Notice notice, bool isPublic)
    {
        long? id = database.Number(
            "INSERT INTO notices (alert, gauge, time, is_public, notice) VALUES (?1, ?2, ?3, ?4, ?5) RETURNING id",
            notice.Alert.Id,
            notice.Alert.Gauge,
            notice.Time,
            isPublic,
            StoredJson.Write(notice)
        );
        return id ?? 0;
    }

    public static Notice? NoticeById(this Database database, long id) =>
        NoticesWhere(database, "id = ?1", id).FirstOrDefault();

    /// <summary>Null if it is damaged too, for work that one bad notice must not stop.</summary>
    public static Notice? ReadableNotice(this Database database, long id)
    {
        try
        {
            return database.NoticeById(id);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    /// <summary>The notices of the alert with an id, oldest first.</summary>
    public static List<Notice> NoticesOf(this Database database, string alert) =>
        NoticesWhere(database, "alert = ?1 ORDER BY id", alert);

    /// <summary>
    /// The last notice of any flood alert that was open at a gauge. Summaries of missed floods are not.
    /// </summary>
    public static Notice? LastFloodNotice(this Database database, string gauge)
    {
        const string Condition = """
            gauge = ?1 AND notice ->> '$.alert.level' <> ?2 AND notice ->> 'event' <> 'missed'
            ORDER BY id DESC LIMIT 1
            """;
        return NoticesWhere(database, Condition, gauge, Alert.SystemLevel).FirstOrDefault();
    }

    /// <summary>The row of the last notice of the alert with an id.</summary>
    public static long? LastNoticeId(this Database database, string alert) =>
        database.Number("SELECT max(id) FROM notices WHERE alert = ?1", alert);

    /// <summary>The last notices of all alerts, newest first.</summary>
    public static List<Notice> RecentNotices(this Database database, int limit) =>
        NoticesWhere(database, "TRUE ORDER BY id DESC LIMIT ?1", limit);

    /// <summary>The last notice of each of the latest flood alerts, open or ended, newest first.</summary>
    public static List<Notice> RecentFloods(this Database database, int limit)
    {
        const string Condition = """
            id IN (SELECT max(id) FROM notices WHERE gauge IS NOT NULL GROUP BY alert)
            AND notice ->> '$.alert.level' <> ?2
            ORDER BY id DESC LIMIT ?1
            """;
        return NoticesWhere(database, Condition, limit, Alert.SystemLevel);
    }

    /// <summary>The last notices of one gauge's floods and faults, newest first.</summary>
    public static List<Notice> RecentNoticesAt(this Database database, string gauge, int limit) =>
        NoticesWhere(database, "gauge = ?2 ORDER BY id DESC LIMIT ?1", limit, gauge);

    /// <summary>The time up to which a gauge's readings have been looked through for missed floods.</summary>
    public static Instant? ExaminedUntil(this Database database, string gauge)
    {
        const string Sql = "SELECT time FROM examined WHERE gauge = ?1";
        return database.Query(Sql, row => row.GetInstantOrNull(0), gauge).FirstOrDefault();
    }

    public static void SaveExamined(this Database database, string gauge, Instant time) =>
        database.Execute("INSERT OR REPLACE INTO examined VALUES (?1, ?2)", gauge, time);

    private static List<Notice> NoticesWhere(Database database, string condition, params ReadOnlySpan<object?> values)
    {
        string sql = $"SELECT notice FROM notices WHERE {condition}";
        return database.Query(sql, row => StoredJson.Read<Notice>(row.GetString(0)), values);
    }
}
