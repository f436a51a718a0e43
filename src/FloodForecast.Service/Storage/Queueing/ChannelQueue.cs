using System.Text.RegularExpressions;
using FloodForecast.Forecasting.Alerts;
using FloodForecast.Formats.Settings;

namespace FloodForecast.Service.Storage.Queueing;

/// <summary>Decides which channels a notice is queued for, and in which stream of the <see cref="Outbox"/>.</summary>
internal static partial class ChannelQueue
{
    /// <summary>Matches, in SQL, what follows the stream in an alert's id.</summary>
    public const string TimeInIdGlob = "-????????T??????Z";

    /// <summary>
    /// All floods at one gauge share a stream, as do all faults of one subject. Otherwise the end of one could arrive
    /// after the start of the next, and be taken for an all-clear.
    /// </summary>
    public static string StreamOf(Alert alert) => TimeInId().Replace(alert.Id, "");

    /// <summary>
    /// Queues a notice for the channels that want it and have no wait left. An acknowledgement or an end also goes to
    /// all that heard of its alert, whatever their filters have become.
    /// </summary>
    /// <param name="id">The notice's row.</param>
    public static void Enqueue(Database database, SiteSettings settings, Notice notice, long id)
    {
        List<string> listeners = ListenersOf(database, notice.Alert);
        bool isOwedToListeners = notice.Event.IsEnd() || notice.Event == AlertEvent.Acknowledged;
        foreach (ChannelSettings channel in settings.Channels)
        {
            bool isListener = listeners.Contains(channel.Name);
            bool mustWait = !isListener && settings.WaitOf(channel, notice.Alert, notice.Time) > Duration.Zero;
            if ((channel.Wants(notice.Alert) && !mustWait) || (isListener && isOwedToListeners))
            {
                Enqueue(database, channel.Name, notice.Alert, id);
            }
        }
    }

    /// <param name="id">The row of one of the alert's notices.</param>
    public static void Enqueue(Database database, string channel, Alert alert, long id)
    {
        database.Enqueue(channel, OutboxKind.Notice, id, StreamOf(alert));
        database.Execute("INSERT OR IGNORE INTO listeners (alert, channel) VALUES (?1, ?2)", alert.Id, channel);
    }

    /// <summary>Has a channel hear the end of each alert that it inherits a notice of.</summary>
    public static void InheritListening(Database database, string former, string heir)
    {
        const string Sql = """
            INSERT OR IGNORE INTO listeners (alert, channel)
            SELECT alert, ?2 FROM outbox JOIN notices ON notices.id = item WHERE sink = ?1
            """;
        database.Execute(Sql, former, heir);
    }

    public static void ForgetListenersOfEndedAlerts(Database database) =>
        database.Execute("DELETE FROM listeners WHERE alert NOT IN (SELECT alert ->> 'id' FROM open_alerts)");

    /// <summary>The channels that were told of an alert here, or that either daemon of a pair passed it to.</summary>
    public static List<string> ListenersOf(Database database, Alert alert)
    {
        const string Sql = "SELECT channel FROM listeners WHERE alert = ?1";
        return [.. database.Query(Sql, row => row.GetString(0), alert.Id).Union(alert.PassedTo)];
    }

    /// <summary>As <see cref="AlertLife.NewId"/> writes it.</summary>
    [GeneratedRegex(@"-\d{8}T\d{6}Z$")]
    private static partial Regex TimeInId();
}
