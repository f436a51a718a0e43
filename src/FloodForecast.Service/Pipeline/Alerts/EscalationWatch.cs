using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Alerts.Rules;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Monitoring;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Alerts;
using FloodForecast.Service.Storage.Queueing;

namespace FloodForecast.Service.Pipeline.Alerts;

/// <summary>Gives each unanswered alert to the <see cref="EscalationRule"/>, and announces what it decides.</summary>
internal sealed class EscalationWatch(SiteSettings settings, Health health, Announcer announcer)
{
    private readonly bool _hasLadder = settings.Channels.Any(channel => channel.After.IsEverDelayed);

    /// <summary>The open alerts that may have to be passed on, by subject.</summary>
    public IEnumerable<KeyValuePair<string, Alert>> Unanswered(Database database) =>
        _hasLadder ? database.OpenAlerts().Where(open => open.Value.UnansweredSince is not null) : [];

    public void Review(Database database, string subject, Alert open, Instant now)
    {
        string[] due = EscalationRule.Due(open, LadderOf(database, open, now), now);
        if (due.Length == 0)
        {
            return;
        }

        // If today's figures cannot be worked out, the last notice's must do.
        ExpectedFlood? today = open.ExpectedFlood;
        _ = database.Attempt(() => today = database.AsItStands(settings, open, now).Alert.ExpectedFlood);
        announcer.PassOn(database, EscalationRule.PassOn(subject, open, today, due, now), due);
    }

    private List<Rung> LadderOf(Database database, Alert open, Instant now)
    {
        List<string> listeners = ChannelQueue.ListenersOf(database, open);
        List<Rung> ladder = [];
        foreach (ChannelSettings channel in settings.Channels.Where(channel => channel.Wants(open)))
        {
            Duration wait = settings.WaitOf(channel, open, now);
            bool isTold = listeners.Contains(channel.Name) || wait == Duration.Zero;
            ladder.Add(new Rung(channel.Name, wait, isTold, isTold && HasFailed(database, channel.Name, open, now)));
        }

        return ladder;
    }

    /// <summary>Whether a warning is overdue in a channel that fails, or that refuses it for everyone.</summary>
    private bool HasFailed(Database database, string channel, Alert open, Instant now)
    {
        bool IsOverdueWarning(Notice notice) =>
            notice.IsUrgent && AlertLife.Since(notice.Time, now) >= EscalationRule.TimeToDeliver;
        bool IsStuck(OutboxEntry entry) =>
            entry is { IsHeld: true, IsUnderWay: false } || health.Problems.Any(problem => problem.Subject == channel);

        return database
            .NoticesWaitingOf(channel, open)
            .Where(waiting => IsOverdueWarning(waiting.Notice) && IsStuck(waiting.Entry))
            .Any(waiting => database.Reached(waiting.Entry).Count == 0);
    }
}
