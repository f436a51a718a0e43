using FloodForecast.Formats.Text;

namespace FloodForecast.Service.Storage.Queueing;

/// <summary>How far one notice has got to one recipient of a paging service. It is stored as JSON.</summary>
/// <param name="Notice">The notice's id.</param>
internal sealed record Dispatch(string Notice, string Recipient)
{
    /// <summary>Whether the notice makes another try of an earlier one needless.</summary>
    public bool Supersedes { get; init; }

    /// <summary>A digest of the settings that it was sent with. Once they change, a failure says nothing.</summary>
    public string Settings { get; init; } = "";

    public int Tries { get; init; }

    /// <summary>When it was last sent, or was last found to have failed.</summary>
    public Instant Time { get; init; }

    /// <summary>What the service knows it by, while its end is awaited.</summary>
    public string? Ticket { get; init; }

    /// <summary>Why it last failed, as a clause that is safe to log.</summary>
    public string? Failure { get; init; }

    /// <summary>Whether that failure was a refusal, which another try soon would only repeat.</summary>
    public bool IsRefused { get; init; }
}

/// <summary>Keeps each <see cref="Dispatch"/>, so that a restart neither forgets nor repeats a message.</summary>
internal static class Dispatches
{
    /// <summary>In the order in which they were first sent.</summary>
    public static List<Dispatch> DispatchesOf(this Database database, string channel, string stream)
    {
        const string Sql = "SELECT dispatch FROM dispatches WHERE channel = ?1 AND stream = ?2 ORDER BY id";
        return database.Query(Sql, row => StoredJson.Read<Dispatch>(row.GetString(0)), channel, stream);
    }

    public static void SaveDispatch(this Database database, string channel, string stream, Dispatch dispatch)
    {
        const string Sql = """
            INSERT INTO dispatches (channel, stream, notice, recipient, dispatch) VALUES (?1, ?2, ?3, ?4, ?5)
            ON CONFLICT DO UPDATE SET dispatch = ?5
            """;
        database.Execute(Sql, channel, stream, dispatch.Notice, dispatch.Recipient, StoredJson.Write(dispatch));
    }

    /// <summary>Gives each failed dispatch of a channel its tries back.</summary>
    public static void RenewDispatches(this Database database, string channel) =>
        database.Execute(
            "UPDATE dispatches SET dispatch = json_set(dispatch, '$.settings', '') WHERE channel = ?1",
            channel
        );

    public static void ForgetFinishedDispatches(this Database database) =>
        database.Execute("DELETE FROM dispatches WHERE (channel, stream) NOT IN (SELECT sink, stream FROM outbox)");
}
