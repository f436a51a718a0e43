using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.Replay;
using FloodForecast.Formats.History.Files;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Text;

namespace FloodForecast.Cli.Commands.Replaying;

/// <summary>What a replay is asked to do, and the checks that it can be done.</summary>
/// <param name="From">No forecast or notice is issued before this time.</param>
/// <param name="Every">Forecasts are written and scored only at multiples of this. Null for every step.</param>
/// <param name="WantsNotices">Whether the notices are to be written.</param>
internal sealed record ReplayPlan(
    SiteSettings Settings,
    NetworkReplay Network,
    Instant From,
    Duration? Every,
    bool WantsNotices
)
{
    /// <summary>The reaches whose gauges all have a record. The files may hold only part of a network.</summary>
    public Reach[] Reaches { get; } = [.. Settings.Reaches.Where(Network.Holds)];

    private string FromOn => From == Instant.MinValue ? "" : $" from {From.Iso()} on";

    /// <summary>The first of a reach's gauges that has no record, or null if they all have one.</summary>
    public Gauge? MissingGaugeOf(Reach reach) =>
        reach.Gauges.Concat(reach.Rain).FirstOrDefault(gauge => !Network.Stages.ContainsKey(gauge.Id));

    /// <summary>Whether a reach's forecast from a time is one to be written and scored.</summary>
    public bool IsScored(Reach reach, Instant time)
    {
        long period = (long)(Every ?? reach.Step).TotalMilliseconds;
        return time >= From && time.ToUnixTimeMilliseconds() % period == 0;
    }

    /// <summary>
    /// Whether a reach's alerts are scored from only the forecasts that <see cref="Every"/> leaves, which is quicker.
    /// Notices that are to be written need every forecast, as a daemon has.
    /// </summary>
    public bool SamplesAlertsOf(Reach reach) => reach.Downstream.IsWatched && Every > reach.Step && !WantsNotices;

    /// <summary>Whether the reach's model was calibrated on some of the readings that it is scored on.</summary>
    public bool OverlapsCalibration(Reach reach)
    {
        if (reach.Model is null)
        {
            return false;
        }

        Instant start = Instant.Max(From, reach.Model.From);
        Reading[] observed = Network.Stages[reach.Downstream.Id];
        return observed.Any(reading => reading.Time >= start && reading.Time < reach.Model.Until);
    }

    /// <exception cref="InputException">The files lack the series that the replay needs.</exception>
    public void CheckSeries(HistoryFiles files)
    {
        string? unknown = Network.Scheduled.Except(Network.Stages.Keys).FirstOrDefault();
        if (unknown is not null)
        {
            string suggestion = Suggestion.OrChoices(unknown, Network.Stages.Keys);
            throw new InputException($"--scheduled: there is no gauge {unknown.Quoted()} with a record.{suggestion}");
        }

        // A gauge needs no reach to have alerts.
        bool hasNoticesToReplay = WantsNotices && Network.Stages.Count > 0;
        if (Reaches.Length > 0 || hasNoticesToReplay)
        {
            return;
        }

        if (Settings.Reaches.Count > 0)
        {
            throw files.Lacks(MissingGaugeOf(Settings.Reaches[0])!);
        }

        if (WantsNotices && Settings.Gauges.Count > 0)
        {
            throw files.Lacks(Settings.Gauges[0]);
        }

        throw new InputException("the configuration has no reach to replay.");
    }

    /// <exception cref="InputException">There are no readings in the period, or the steps do not fit it.</exception>
    public void CheckTimes()
    {
        foreach (Reach reach in Reaches)
        {
            CheckTimesOf(reach);
        }

        if (!Network.Stages.Keys.Any(HasReadingsInPeriod))
        {
            throw new InputException($"the files hold no readings{FromOn}.");
        }
    }

    private void CheckTimesOf(Reach reach)
    {
        if (!reach.Gauges.Any(gauge => HasReadingsInPeriod(gauge.Id)))
        {
            throw new InputException($"the files hold no readings for reach {reach.Id}{FromOn}.");
        }

        if (Every is not null && !double.IsInteger(Every.Value / reach.Step))
        {
            throw new InputException(
                $"--every {Every.Value.Brief()} is not a whole number of reach {reach.Id}'s {reach.Step.Brief()} steps."
            );
        }
    }

    private bool HasReadingsInPeriod(string gauge)
    {
        Reading[] record = Network.Stages[gauge];
        return record.Length > 0 && record[^1].Time >= From;
    }
}
