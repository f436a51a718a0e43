using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Text;
using FloodForecast.Service.Intake;
using FloodForecast.Service.Monitoring;
using FloodForecast.Service.Spare;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Acts;
using FloodForecast.Service.Storage.Journal;
using FloodForecast.Service.Storage.Reaches;

namespace FloodForecast.Service.Pipeline;

/// <summary>Tells the operator what the pipeline did, in the log, the metrics and the health report.</summary>
internal sealed class PipelineReporter(Health health, Meters meters, TimeProvider clock, ILogger<PipelineReporter> log)
{
    private const string MessagesSubject = "messages";

    private readonly LogThrottle _throttle = new(log, clock);
    private readonly ZoneWatch _zones = new();

    /// <summary>The ids of the gauges with discharge alone.</summary>
    private HashSet<string> _dischargeAlone = [];

    /// <summary>
    /// Sets the metrics from the store, so that a gauge which was dead before a restart still shows so.
    /// </summary>
    public void Resumed(Database database, SiteSettings settings)
    {
        _dischargeAlone = [.. settings.Gauges.Where(gauge => gauge.HasDischargeAlone).Select(gauge => gauge.Id)];

        // A reload may have taken away gauges, reaches and sinks.
        RemoveEverySeries(meters.NewestReading);
        RemoveEverySeries(meters.Doubted);
        RemoveEverySeries(meters.LastIssued);
        RemoveEverySeries(meters.Degraded);
        RemoveEverySeries(meters.OutboxWaiting);

        foreach (Gauge gauge in settings.Gauges)
        {
            meters.NewestReading.WithLabels(gauge.Id).Set(database.NewestReading(gauge.Id)?.ToUnixTimeSeconds() ?? 0);
        }

        foreach (Reach reach in settings.Reaches)
        {
            SetForecastMeters(reach, database.LatestForecast(reach.Id)?.Forecast);
        }
    }

    public void Redefined(Reach reach)
    {
        log.Say(
            LogLevel.Information,
            $"reach {reach.Id}: its configuration or model has changed, "
                + "so it is worked out again from the stored readings."
        );
    }

    public void Renamed(string from, string to) =>
        log.Say(LogLevel.Information, $"gauge {to}: it has the topic or the name of {from}, and takes its readings.");

    /// <summary>Names the parts of a reach's state that could not be restored, if there are any.</summary>
    public void LostParts(Reach reach, IReadOnlyList<string> parts)
    {
        if (parts.Count == 0)
        {
            return;
        }

        log.Say(
            LogLevel.Warning,
            $"reach {reach.Id}: these parts of its state were not saved in a form that this release reads, "
                + $"so they start afresh: {string.Join(", ", parts)}."
        );
    }

    /// <summary>Call it before <see cref="Stored"/> for the arrival's readings, which reports what it finds.</summary>
    public void Arrived(SiteSettings settings, Arrival arrival) =>
        _zones.Note(settings.GaugeNamed(arrival.Gauge), settings.Zone, arrival);

    /// <param name="isNew">False if the store already had the reading.</param>
    public void Stored(string gauge, FlaggedReading flagged, bool isNew)
    {
        if (isNew)
        {
            meters.Readings.WithLabels(flagged.Flag.Name()).Inc();
        }
        else
        {
            meters.DuplicateReadings.Inc();
        }

        if (flagged.Flag.IsUsable())
        {
            ReportClock(gauge, problem: null);
            meters.NewestReading.WithLabels(gauge).IncTo(flagged.Reading.Time.ToUnixTimeSeconds());
        }
        else if (isNew)
        {
            ReportUnusable(gauge, flagged);
        }
    }

    public void Entered(string gauge, Reading reading, Signature signed) =>
        log.Say(
            LogLevel.Information,
            $"gauge {gauge}: a staff reading of {Describe(gauge, reading)}, entered by {signed}."
        );

    public void Withdrawn(StaffEntry entry)
    {
        string what = $"the staff reading of {Describe(entry.Gauge, entry.Reading)}";
        log.Say(LogLevel.Warning, $"gauge {entry.Gauge}: {what} is withdrawn by {entry.Withdrawn}.");
    }

    public void FollowedSilence(string? gauge, SilenceAct act)
    {
        string scope = gauge is null ? "everything" : $"gauge {gauge}";
        string news = act.IsEnded ? "is ended" : $"until {act.Until.Iso()} is made by {act.Started}";
        log.Say(LogLevel.Information, $"a silence of {scope} {news}, at the other daemon.");
    }

    /// <summary>
    /// Reports an arrival that the pipeline failed on, with the trace that a report of the defect needs.
    /// </summary>
    public void NotStored(Arrival arrival, Exception failure)
    {
        string what = arrival.Source is null
            ? $"a change at {arrival.Gauge.Quoted()}"
            : $"a message on {arrival.Source.Topic.Quoted()}";
        _throttle.Warn(MessagesSubject, $"cannot store {what}: {failure.ToString().OneLine()}");
        if (arrival.Source is not null)
        {
            Kept(arrival.Source, failure.Cause());
        }
        else if (arrival.Amendment is not null || arrival.PeersActs.Count > 0)
        {
            string text =
                $"what the other daemon tells of {arrival.Gauge.Quoted()} cannot be stored: {failure.Cause()}.";
            health.Report(new Problem(Handover.Subject, text));
        }
    }

    public void Kept(RawMessage message, string cause)
    {
        string text = $"one on {message.Topic.Quoted()} cannot be stored, so it is kept and tried again: {cause}.";
        health.Report(new Problem(MessagesSubject, text));
    }

    public void NoneKeptLately() => health.Clear(MessagesSubject, "none of the last day is left unstored.");

    public void ClockJumped(Duration jump)
    {
        string how = jump < Duration.Zero ? $"back by {(-jump).Brief()}" : $"forward by {jump.Brief()}";
        log.Say(LogLevel.Warning, $"the machine's clock was set {how}.");
    }

    /// <param name="schedule">Empty if the schedule was withdrawn.</param>
    public void Scheduled(string gauge, Reading[] schedule)
    {
        string news =
            schedule.Length == 0 ? "its schedule is withdrawn" : $"a new schedule, up to {schedule[^1].Time.Iso()}";
        log.Say(LogLevel.Information, $"gauge {gauge}: {news}.");
    }

    /// <param name="isNew">False if it repeats the one in use, or was issued before that.</param>
    public void RainForecastCame(string gauge, RainForecast forecast, bool isNew)
    {
        string what = $"gauge {gauge}: a rain forecast issued at {forecast.Issued.Iso()}";
        string news = isNew
            ? $", up to {forecast.End.Iso()}"
            : " is left out, since it is no newer than the one in use";
        log.Say(LogLevel.Information, $"{what}{news}.");
    }

    public void TooLate(Reach reach, string gauge, Reading reading)
    {
        meters.TooLateReadings.Inc();
        _throttle.Warn(
            gauge,
            $"reach {reach.Id}: the reading of {gauge} for {reading.Time.Iso()} is older than the rewind window of "
                + $"{reach.Rewind.Brief()}. It is stored and changes no forecast."
        );
    }

    /// <summary>Reports a turn that succeeded, with the forecasts that it issued, if any.</summary>
    /// <param name="isRoutine">Whether to leave the forecasts out of the log.</param>
    public void Issued(Reach reach, IReadOnlyList<LoggedForecast> forecasts, bool isRoutine)
    {
        health.Clear(ReachSubject(reach), "it is forecasting again.");
        if (forecasts.Count == 0)
        {
            return;
        }

        Forecast latest = forecasts[^1].Forecast;
        meters.Forecasts.Inc(forecasts.Count);
        meters.Revisions.Inc(forecasts.Count(forecast => forecast.Revision > 0));
        SetForecastMeters(reach, latest);
        if (!isRoutine)
        {
            log.Say(latest.IsDegraded ? LogLevel.Warning : LogLevel.Information, Describe(reach, forecasts));
        }
    }

    public void Failed(Reach reach, Exception failure)
    {
        string text = $"it cannot forecast {reach.Downstream.Name}, and is tried again each minute: {failure.Message}";
        health.Report(new Problem(ReachSubject(reach), text, StopsForecasts: true));
    }

    /// <param name="staleSince">
    /// The time of the reach's newest reading if that is older than its gap, or else null.
    /// </param>
    public void Staleness(Reach reach, Instant? staleSince)
    {
        string subject = $"readings for {reach.Id}";
        if (staleSince is null)
        {
            health.Clear(subject, "they are current, and the reach follows the clock.");
            return;
        }

        // People are told of the silent gauges instead.
        string text = $"the newest is from {staleSince.Value.Iso()}. The reach advances only as readings come.";
        health.Report(new Problem(subject, text) { IsForPeople = false });
    }

    private static string ClockSubject(string gauge) => $"clock of {gauge}";

    private static string ReachSubject(Reach reach) => $"reach {reach.Id}";

    private static void RemoveEverySeries(Prometheus.Gauge meter)
    {
        foreach (string[] labels in meter.GetAllLabelValues().ToList())
        {
            meter.RemoveLabelled(labels);
        }
    }

    private static string WhyUnusable(FlaggedReading flagged) =>
        flagged.Flag switch
        {
            ReadingFlag.Undated => "it has no time and may have waited at the broker.",
            ReadingFlag.Bad => "its sender says that it is bad.",
            ReadingFlag.Future => "that is in the future.",
            ReadingFlag.Clock => "the logger's clock seems to have been reset.",
            _ when flagged.Reading.Form is not null => "it is negative, or marks a failed measurement.",
            _ => "no river stands there.",
        };

    private static string Describe(Reach reach, IReadOnlyList<LoggedForecast> forecasts)
    {
        Forecast latest = forecasts[^1].Forecast;
        ForecastPoint peak = latest.Points.MaxBy(point => point.Stage);
        DisplayUnits units = reach.Downstream.Units with { IsDischarge = latest.HasDischargeAlone };
        string revision = forecasts[^1].Revision > 0 ? $", revision {forecasts[^1].Revision}" : "";
        string count = forecasts.Count > 1 ? $", the last of {forecasts.Count}" : "";
        string range = latest.IsAboveCalibratedRange ? " That is above the calibrated range." : "";
        string degraded = latest.IsDegraded ? $" Degraded: {string.Join("; ", latest.Reasons)}." : "";
        return $"reach {reach.Id}: forecast from {latest.Issued.Iso()}{revision}{count}: "
            + $"highest {units.Height(peak.Stage)} in {(peak.Time - latest.Issued).Brief()}.{range}{degraded}";
    }

    private string Describe(string gauge, Reading reading) =>
        _dischargeAlone.Contains(gauge)
            ? $"{EquivalentStage.Reported(reading.Value):G7} m³/s at {reading.Time.Iso()}"
            : $"{reading.Form?.Describe(reading.Value) ?? $"{reading.Value:G6} m"} at {reading.Time.Iso()}";

    /// <summary>A wrong zone comes first, since it is the cause, and even readings that are used may have it.</summary>
    private void ReportClock(string gauge, string? problem)
    {
        if ((_zones.ProblemAt(gauge) ?? problem) is { } text)
        {
            health.Report(new Problem(ClockSubject(gauge), text) { Gauge = gauge });
        }
        else
        {
            health.Clear(ClockSubject(gauge), "its times are right again.");
        }
    }

    private void ReportUnusable(string gauge, FlaggedReading flagged)
    {
        if (flagged.Flag is ReadingFlag.Future or ReadingFlag.Clock)
        {
            const string Text =
                "Its readings come with impossible times, and are not used. "
                + "Check the logger's clock and time zone, and this machine's.";
            ReportClock(gauge, Text);
        }

        string reading = Describe(gauge, flagged.Reading);
        _throttle.Warn(gauge, $"gauge {gauge}: kept and did not use {reading}, because {WhyUnusable(flagged)}");
    }

    private void SetForecastMeters(Reach reach, Forecast? latest)
    {
        meters.LastIssued.WithLabels(reach.Id).Set(latest?.Issued.ToUnixTimeSeconds() ?? 0);
        meters.Degraded.WithLabels(reach.Id).Set(latest?.IsDegraded == true ? 1 : 0);
    }
}
