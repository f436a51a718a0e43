namespace FloodForecast.Service.Storage.Queueing;

/// <summary>A delivered notice that goes on ringing, or stays open, at a paging service.</summary>
/// <param name="Ticket">What the service knows it by.</param>
/// <param name="Escalated">When its alert had last escalated. An answer to it covers no later news.</param>
internal sealed record OpenPage(string Ticket, string Recipient, string Alert, Instant? Escalated)
{
    /// <summary>Whether the service has been told that the alert is acknowledged.</summary>
    public bool IsQuiet { get; init; }
}

/// <summary>Keeps each <see cref="OpenPage"/> until its service needs to hear no more of it.</summary>
internal static class OpenPages
{
    public static List<OpenPage> OpenPagesOf(this Database database, string channel)
    {
        const string Sql = "SELECT ticket, recipient, alert, escalated, is_quiet FROM open_pages WHERE channel = ?1";
        return database.Query(
            Sql,
            row => new OpenPage(row.GetString(0), row.GetString(1), row.GetString(2), row.GetInstantOrNull(3))
            {
                IsQuiet = row.GetBoolean(4),
            },
            channel
        );
    }

    public static void SavePage(this Database database, string channel, OpenPage page)
    {
        const string Sql = "INSERT OR REPLACE INTO open_pages VALUES (?1, ?2, ?3, ?4, ?5, ?6)";
        database.Execute(Sql, channel, page.Ticket, page.Recipient, page.Alert, page.Escalated, page.IsQuiet);
    }

    public static void DropPage(this Database database, string channel, OpenPage page) =>
        database.Execute("DELETE FROM open_pages WHERE channel = ?1 AND ticket = ?2", channel, page.Ticket);
}
