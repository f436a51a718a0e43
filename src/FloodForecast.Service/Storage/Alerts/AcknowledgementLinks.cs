using System.Security.Cryptography;
using System.Text;
using FloodForecast.Forecasting.Alerts;
using FloodForecast.Formats.Text;

namespace FloodForecast.Service.Storage.Alerts;

/// <summary>Makes and recognises the links. No link is stored, and no other class reads the key.</summary>
internal static class AcknowledgementLinks
{
    /// <summary>The first segment of a link's path.</summary>
    public const string Folder = "a";

    /// <summary>The path of a recipient's link, or null if the notice leaves nothing to acknowledge.</summary>
    /// <exception cref="Microsoft.Data.Sqlite.SqliteException">The recipient is new, and cannot be stored.</exception>
    public static string? LinkPath(this Store store, long noticeRow, Notice notice, string recipient, Instant now)
    {
        Alert? open = store.Read(database => OpenAlertOf(database, notice));
        if (new AcknowledgementLink(notice, recipient, open).StateAt(now) != LinkState.Waiting)
        {
            return null;
        }

        var code = new LinkCode((uint)noticeRow, (ushort)RowOf(store, recipient));
        return $"{Folder}/{code.Signed(store.Read(Key), notice, recipient)}";
    }

    /// <summary>What the end of a link stands for, or null if this store did not sign it.</summary>
    public static AcknowledgementLink? LinkWithCode(this Database database, string text)
    {
        if (LinkCode.Claimed(text) is not { } code)
        {
            return null;
        }

        const string Sql = "SELECT name FROM link_recipients WHERE id = ?1";
        string? recipient = database.Query(Sql, row => row.GetString(0), code.RecipientRow).FirstOrDefault();
        Notice? notice = database.ReadableNotice(code.NoticeRow);
        if (recipient is null || notice is null)
        {
            return null;
        }

        byte[] expected = Encoding.ASCII.GetBytes(code.Signed(Key(database), notice, recipient));
        bool isSigned = CryptographicOperations.FixedTimeEquals(expected, Encoding.ASCII.GetBytes(text));
        return isSigned ? new AcknowledgementLink(notice, recipient, OpenAlertOf(database, notice)) : null;
    }

    private static Alert? OpenAlertOf(Database database, Notice notice)
    {
        const string Sql = "SELECT alert FROM open_alerts WHERE alert ->> 'id' = ?1";
        return database.Query(Sql, row => StoredJson.Read<Alert>(row.GetString(0)), notice.Alert.Id).FirstOrDefault();
    }

    private static byte[] Key(Database database) =>
        database.Query("SELECT secret FROM link_key", row => row.GetFieldValue<byte[]>(0)).Single();

    /// <summary>Only a recipient's first link writes to the disk.</summary>
    private static long RowOf(Store store, string recipient)
    {
        long? Find(Database database) => database.Number("SELECT id FROM link_recipients WHERE name = ?1", recipient);

        if (store.Read(Find) is null)
        {
            const string Sql = "INSERT OR IGNORE INTO link_recipients (name) VALUES (?1)";
            store.Write(database => database.Execute(Sql, recipient));
        }

        return store.Read(Find)!.Value;
    }
}
