using FloodForecast.Forecasting.Alerts;
using FloodForecast.Formats.Text;
using Microsoft.Data.Sqlite;

namespace FloodForecast.Service.Storage.Alerts;

/// <summary>The lasting record of who took which notice, and when. It is kept for as long as the notices are.</summary>
internal static class ReceiptLog
{
    /// <summary>Only the first taking counts, if a recipient is sent a notice twice.</summary>
    /// <param name="notice">Its row.</param>
    public static void AddReceipt(this Database database, long notice, string channel, string recipient, Instant time)
    {
        const string Sql = "INSERT OR IGNORE INTO receipts (notice, channel, recipient, time) VALUES (?1, ?2, ?3, ?4)";
        database.Execute(Sql, notice, channel, recipient, time);
    }

    /// <summary>The receipts of all the notices of the alert with an id, oldest first.</summary>
    public static List<Receipt> ReceiptsOf(this Database database, string alert)
    {
        const string Sql = """
            SELECT notices.notice, channel, recipient, receipts.time
            FROM notices JOIN receipts ON receipts.notice = notices.id
            WHERE alert = ?1
            ORDER BY receipts.time, notices.id, channel, recipient
            """;
        return database.Query(Sql, ReadReceipt, alert);
    }

    public static void DropReceiptsOfDroppedNotices(this Database database) =>
        database.Execute("DELETE FROM receipts WHERE notice NOT IN (SELECT id FROM notices)");

    private static Receipt ReadReceipt(SqliteDataReader row) =>
        new(StoredJson.Read<Notice>(row.GetString(0)), row.GetString(1), row.GetString(2), row.GetInstant(3));
}

/// <summary>One recipient's taking of one notice from this daemon.</summary>
/// <param name="Channel">The channel's name at the time.</param>
/// <param name="Recipient">
/// Such as a mailbox, or a web server's host. It is no secret, but is not for the public.
/// </param>
internal sealed record Receipt(Notice Notice, string Channel, string Recipient, Instant Time);
