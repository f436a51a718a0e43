using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Alerts.Rules;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Alerts;
using FloodForecast.Service.Storage.Journal;

namespace FloodForecast.Service.Pipeline.Alerts;

/// <summary>Gives what the store holds of a gauge to the flood rules, and announces what they decide.</summary>
internal sealed class FloodWatch(SiteSettings settings, Announcer announcer)
{
    /// <summary>
    /// Given in place of a reach's id, so that the readings which came too late for a reach are included.
    /// </summary>
    private const string NoReach = "";

    /// <summary>Marks a gauge's readings so far as looked through, so that no flood in them is called missed.</summary>
    /// <returns>The time of its newest reading.</returns>
    public static Instant MarkExamined(Database database, Gauge gauge)
    {
        Instant? examined = database.ExaminedUntil(gauge.Id);
        Instant newest = database.NewestReading(gauge.Id) ?? Instant.MinValue;
        if (examined is null || newest > examined)
        {
            database.SaveExamined(gauge.Id, newest);
        }

        return newest;
    }

    /// <param name="isInBacklog">Whether the gauge's newest reading may be about to be followed by newer ones.</param>
    public void Review(Database database, Gauge gauge, Instant now, Func<string, Reading[]> recent, bool isInBacklog)
    {
        Alert? open = WithoutWithdrawnCollapse(database, gauge, database.OpenAlert(gauge.Id));
        if (open is null && !gauge.IsWatched)
        {
            return;
        }

        // A batch may hold more than the recent readings, and an open alert must see all that has come.
        Reading[] SinceLastReview(string id) =>
            recent(id).BackTo(open?.ReadUntil, (count, through) => database.LastReadings(id, count, through));
        Reading[] ReadingsOf(string id) => id == gauge.Id || id == gauge.Backup?.Id ? SinceLastReview(id) : recent(id);

        Evidence evidence = database.EvidenceAt(settings, gauge, now, ReadingsOf);
        if (open is null && isInBacklog)
        {
            evidence = evidence.WithoutLate();
        }

        AlertChange? change = FloodRule.Review(gauge, open, evidence, () => database.LastFloodNotice(gauge.Id));
        announcer.Announce(database, change, now);
    }

    /// <summary>Ends a gauge's alert if it owes its level to a staff reading that has been withdrawn.</summary>
    public void Undo(Database database, Gauge gauge, Slip slip, Instant now)
    {
        if (WithoutWithdrawnCollapse(database, gauge, database.OpenAlert(gauge.Id)) is not { } open)
        {
            return;
        }

        foreach (AlertChange change in SlipRule.Undo(gauge, open, database.EvidenceAt(settings, gauge, now), slip))
        {
            announcer.Announce(database, change, now);
        }
    }

    /// <summary>Reviews the open alert of a gauge that has left the configuration.</summary>
    public void ReviewRemoved(Database database, Alert open, Instant now)
    {
        bool HasNoPastOfItsOwn(string gauge) =>
            database.WasRenamedFrom(gauge, open.Gauge!)
            || database.LastReadings(gauge, count: 1, open.ReadUntil ?? open.LastNotice).Length == 0;
        bool MeasuresTheSame(Gauge gauge) => gauge.Measures == database.MeasureOf(open.Gauge!);
        bool IsNew(Gauge gauge) =>
            MeasuresTheSame(gauge) && database.OpenAlert(gauge.Id) is null && HasNoPastOfItsOwn(gauge.Id);

        Gauge? successor = RemovedGaugeRule.SuccessorOf(open, settings.Gauges, IsNew);
        if (successor is null)
        {
            announcer.Announce(database, RemovedGaugeRule.Keep(open, settings.Alerts, now), now);
            return;
        }

        database.SaveAlert(open.Gauge!, alert: null);
        announcer.Announce(database, RemovedGaugeRule.Move(open, successor), now);
    }

    /// <inheritdoc cref="CapPublisher.Review"/>
    public void ReviewCapFeed(Database database, IEnumerable<Alert> open, Instant now) =>
        announcer.Cap.Review(database, open, now);

    /// <summary>Looks through a gauge's new readings, once, for a flood that nobody was warned of.</summary>
    public void SummariseMissed(Database database, Gauge gauge, Instant now)
    {
        Instant? examined = database.ExaminedUntil(gauge.Id);
        Instant newest = MarkExamined(database, gauge);
        if (examined is null || newest <= examined || !gauge.IsWatched)
        {
            return;
        }

        Reading? highest = HighestBetween(database, gauge, examined.Value, newest);
        if (highest is null)
        {
            return;
        }

        Alert? open = database.OpenAlert(gauge.Id);
        Notice? lastNotice = database.LastFloodNotice(gauge.Id);
        announcer.Announce(database, MissedFloodRule.Summarise(gauge, highest.Value, open, lastNotice, now), now);
    }

    /// <summary>There was no fall from a reading that has since been withdrawn, corrected or marked as bad.</summary>
    private static Alert? WithoutWithdrawnCollapse(Database database, Gauge gauge, Alert? open)
    {
        if (open?.Collapse is not { } collapse)
        {
            return open;
        }

        Reading[] before = database.LastReadings(open.Gauge!, count: 1, collapse.Before);
        bool isWithdrawn = before is [var last] && (last.Time, last.Value) != (collapse.Before, collapse.From);
        return isWithdrawn && !IsFromBackup(database, gauge, collapse) ? open with { Collapse = null } : open;
    }

    private static bool IsFromBackup(Database database, Gauge gauge, Collapse collapse)
    {
        Reading[] before = gauge.Backup is null
            ? []
            : database.LastReadings(gauge.Backup.Id, count: 1, collapse.Before);
        return before is [var last] && (last.Time, gauge.StageOfBackup(last)) == (collapse.Before, collapse.From);
    }

    private Reading? HighestBetween(Database database, Gauge gauge, Instant examined, Instant newest)
    {
        Reading[] earlier = database.LastReadings(gauge.Id, MissedFloodRule.EarlierReadings, examined);
        Reading[] fresh = database.ReadingsFor(NoReach, gauge.Id, examined, newest);
        return MissedFloodRule.HighestAfter(examined, [.. earlier, .. fresh], gauge, settings.LimitsOf(gauge));
    }
}
