using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Alerts.Rules;
using FloodForecast.Formats.Notices;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Wording;
using FloodForecast.Service.Monitoring;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Acts;
using FloodForecast.Service.Storage.Alerts;
using FloodForecast.Service.Storage.Queueing;

namespace FloodForecast.Service.Pipeline.Alerts;

/// <summary>
/// Stores what the alert rules decide, and queues each notice for the channels that want it. It all happens in the
/// caller's transaction.
/// </summary>
internal sealed class Announcer(SiteSettings settings, Meters meters, ILogger<Announcer> log)
{
    public CapPublisher Cap { get; } = new(settings, log);

    /// <param name="change">Null if the rule called for none.</param>
    public void Announce(Database database, AlertChange? change, Instant now)
    {
        if (change is null)
        {
            return;
        }

        IEnumerable<SilencePeriod> silences = database.SilencesAt(now).Select(silence => silence.ToPeriod());
        AlertDecision decision = SilenceRule.Decide(change, silences, now);
        if (decision.Notice is not null)
        {
            long id = Publish(database, decision.Notice, decision.IsSent);
            if (decision.IsSent)
            {
                ChannelQueue.Enqueue(database, settings, decision.Notice, id);
            }
        }

        if (decision.Subject is not null)
        {
            database.SaveAlert(decision.Subject, decision.Open);
        }
    }

    /// <summary>Passes an unanswered alert on. Its notice goes only to the channels that were waiting for it.</summary>
    public void PassOn(Database database, AlertDecision decision, IReadOnlyList<string> channels)
    {
        Notice notice = decision.Notice!;
        long id = Publish(database, notice, isSent: true);
        foreach (string channel in channels)
        {
            ChannelQueue.Enqueue(database, channel, notice.Alert, id);
        }

        database.SaveAlert(decision.Subject!, decision.Open);
        string line = $"alert {notice.Alert.Id} is passed on to {string.Join(", ", channels)}.";
        database.AfterCommit(() => log.Say(LogLevel.Warning, line));
    }

    /// <summary>Has an operator take the alert with an id. Returns false if no such alert is open.</summary>
    public bool Acknowledge(Database database, string id, string by, Instant now)
    {
        foreach ((string subject, Alert alert) in database.OpenAlerts())
        {
            if (alert.Id == id)
            {
                Announce(database, ReminderRule.Acknowledge(subject, alert, by), now);
                if (alert.Fault is null)
                {
                    MqttQueue.Share(database, settings, subject, new AcknowledgementAct(id, alert.Escalated, by), now);
                }

                return true;
            }
        }

        return false;
    }

    /// <summary>Has an operator close the flood alert with an id. Returns false if no such alert is open.</summary>
    public bool Close(Database database, string id, Closure closure, Instant now)
    {
        Alert? open = database.OpenAlerts().Values.FirstOrDefault(alert => alert.Id == id && alert.Fault is null);
        if (open is null)
        {
            return false;
        }

        Close(database, open, closure, now);
        MqttQueue.Share(database, settings, open.Gauge, new ClosingAct(id, open.Escalated, closure), now);
        return true;
    }

    public void Close(Database database, Alert open, Closure closure, Instant now)
    {
        Alert today = database.AsItStands(settings, open, now).Alert;
        Announce(database, ClosingRule.Close(today, closure), now);
    }

    /// <summary>Has an operator start a silence, which begins now.</summary>
    public Silence StartSilence(Database database, SilencePeriod period, Signature signed)
    {
        Silence silence = database.AddSilence(period, signed.By, signed.Reason);
        Announce(database, SilenceNotices.Started(silence), period.From);
        MqttQueue.Share(database, settings, silence.Gauge, silence.ToAct(isEnded: false), period.From);
        return silence;
    }

    /// <summary>Has an operator end the silence with an id. Returns false if no such silence is in force.</summary>
    public bool EndSilence(Database database, long id, Signature signed, Instant now)
    {
        if (database.EndSilence(id, now) is not { } ended)
        {
            return false;
        }

        Announce(database, SilenceNotices.Ended(ended, signed.By, signed.Reason), now);
        MqttQueue.Share(database, settings, ended.Gauge, ended.ToAct(isEnded: true), now);
        return true;
    }

    /// <summary>Logs a notice, and gives it to CAP and the broker.</summary>
    /// <returns>Its row.</returns>
    private long Publish(Database database, Notice notice, bool isSent)
    {
        long id = database.AppendNotice(notice, CapMessages.IsPublic(notice));
        Cap.PublishNotices(database, notice.Time);
        MqttQueue.Enqueue(database, settings, notice, id);
        MqttQueue.EnqueueHandover(database, settings, notice.Alert);
        database.AfterCommit(() => CountAndLog(notice, isSent));
        return id;
    }

    private void CountAndLog(Notice notice, bool isSent)
    {
        meters.Notices.WithLabels(Meters.LabelOf(notice.Event)).Inc();

        LogLevel level = notice.IsUrgent ? LogLevel.Warning : LogLevel.Information;
        string silenced = isSent ? "" : ", silenced";
        var inEnglish = new NoticeText(notice, settings with { Phrases = PhraseBook.English });
        log.Say(level, $"alert {notice.Alert.Id}{silenced}: {inEnglish.Short}");
    }
}
