using FloodForecast.Forecasting.Basin;

namespace FloodForecast.Forecasting.Alerts.Rules;

/// <summary>
/// What becomes of an alert whose gauge has left the configuration. That says nothing of the river, so the alert
/// follows the gauge to its new id, or else stays open until an operator closes it.
/// </summary>
internal static class RemovedGaugeRule
{
    /// <summary>The one gauge that has the old one's topic or, failing that, its name. Null if none has.</summary>
    /// <param name="isNew">
    /// Says whether a gauge has joined the configuration since the alert's gauge was last read.
    /// </param>
    public static Gauge? SuccessorOf(Alert open, IReadOnlyList<Gauge> gauges, Func<Gauge, bool> isNew) =>
        HeirOf(open.Marks ?? GaugeMarks.Of(new Gauge(open.Gauge!)), gauges, isNew);

    /// <summary>Likewise, for a gauge that may have no alert.</summary>
    public static Gauge? HeirOf(GaugeMarks marks, IReadOnlyList<Gauge> gauges, Func<Gauge, bool> isNew)
    {
        Gauge? Only(Func<Gauge, bool> isAlike) =>
            gauges.Where(isAlike).Where(isNew).ToArray() is [var one] ? one : null;

        return Only(gauge => gauge.Origin == marks.Topic) ?? Only(gauge => gauge.Name == marks.Name);
    }

    /// <summary>The alert under the gauge's new id. The caller drops it from under the old one.</summary>
    public static AlertChange Move(Alert open, Gauge successor)
    {
        PresentStage? last = open is { ReadUntil: { } time, LastStage: { } stage } ? new(time, stage, null) : null;
        Alert moved = open with { Gauge = successor.Id, Marks = GaugeMarks.Of(successor), BeforeRename = last };
        return new AlertChange(successor.Id, moved, AlertEvent.Updated);
    }

    /// <summary>Says once that the alert can no longer clear, and reminds people of it as of any other.</summary>
    public static AlertChange Keep(Alert open, AlertPolicy policy, Instant now)
    {
        if (open.ExpectedFlood is { IsUnwatched: false } told)
        {
            ExpectedFlood last = told with { IsUnwatched = true, LacksData = true, IsLate = true };
            return new AlertChange(open.Gauge, open with { ExpectedFlood = last }, AlertEvent.Updated);
        }

        Alert? reminded = ReminderRule.Remind(open, policy, now);
        return new AlertChange(open.Gauge, reminded ?? open, reminded is null ? null : AlertEvent.Reminder);
    }
}
