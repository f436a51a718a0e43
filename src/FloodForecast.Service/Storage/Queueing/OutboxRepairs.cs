namespace FloodForecast.Service.Storage.Queueing;

/// <summary>What an operator can do to a queue of the <see cref="Outbox"/>. Each counts the entries.</summary>
internal static class OutboxRepairs
{
    /// <summary>
    /// An entry's stream has had a later notice that was sent, and that neither of the sinks <c>?1</c> and <c>?2</c>
    /// still waits for. To send the entry now might warn of a flood that is over, or end one that has come back.
    /// A notice that passed an alert on supersedes nothing, since it went only to the channels that had waited.
    /// </summary>
    private const string IsSuperseded = $"""
        kind = ?3 AND EXISTS (
            SELECT 1 FROM notices AS own JOIN notices AS later ON later.id > own.id
            WHERE own.id = outbox.item
                AND (later.alert = own.alert OR later.alert GLOB outbox.stream || '{ChannelQueue.TimeInIdGlob}')
                AND CASE WHEN json_valid(later.notice) THEN later.notice ->> '$.alert.is_muted' IS NOT 1 END
                AND CASE WHEN json_valid(later.notice) THEN later.notice ->> 'event' <> 'unanswered' END
                AND later.id NOT IN (SELECT item FROM outbox WHERE sink IN (?1, ?2) AND kind = ?3))
        """;

    /// <summary>Removes the notices that were set aside, and that a later one has superseded since.</summary>
    public static int DropSuperseded(this Database database, string sink)
    {
        const string Sql = $"DELETE FROM outbox WHERE sink = ?1 AND refusal IS NOT NULL AND {IsSuperseded}";
        return database.Execute(Sql, sink, sink, (int)OutboxKind.Notice);
    }

    /// <summary>Removes a former channel's notices where its heir has already sent a later one.</summary>
    public static int DropOvertaken(this Database database, string former, string heir) =>
        database.Execute(
            $"DELETE FROM outbox WHERE sink = ?1 AND {IsSuperseded}",
            former,
            heir,
            (int)OutboxKind.Notice
        );

    /// <summary>Has all that is held or set aside tried again at once.</summary>
    public static int Resend(this Database database, string sink)
    {
        const string Sql = "UPDATE outbox SET refusal = NULL, tries = 0 WHERE sink = ?1 AND refusal IS NOT NULL";
        database.RenewDispatches(sink);
        return database.Hasten(sink) + database.Execute(Sql, sink);
    }

    /// <summary>Gives one channel's notices to another, but for those that the other has queued already.</summary>
    public static int Move(this Database database, string from, string to)
    {
        const string DropRepeats = """
            DELETE FROM outbox WHERE sink = ?1 AND item IN (SELECT item FROM outbox WHERE sink = ?2)
            """;
        const string MoveRest = "UPDATE outbox SET sink = ?2, hold = NULL, refusal = NULL, tries = 0 WHERE sink = ?1";
        ChannelQueue.InheritListening(database, from, to);
        return database.Execute(DropRepeats, from, to) + database.Execute(MoveRest, from, to);
    }

    public static int DiscardRefused(this Database database, string sink) =>
        database.Execute("DELETE FROM outbox WHERE sink = ?1 AND coalesce(hold, refusal) IS NOT NULL", sink);

    public static int DiscardAll(this Database database, string sink) =>
        database.Execute("DELETE FROM outbox WHERE sink = ?1", sink);
}
