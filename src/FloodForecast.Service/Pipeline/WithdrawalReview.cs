using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Pipeline.Alerts;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Journal;

namespace FloodForecast.Service.Pipeline;

/// <summary>
/// Takes back what a withdrawn staff reading led to, at its gauge and downstream, once the reaches have rewound.
/// </summary>
internal sealed class WithdrawalReview(
    SiteSettings settings,
    LiveReaches reaches,
    ReachStepper stepper,
    GaugeWatch watch
)
{
    /// <summary>How long the pipeline may take to act on a reading whose step is due.</summary>
    private static readonly Duration ActingTime = Duration.FromMinutes(1);

    public void Run(Database database, Instant now)
    {
        foreach (StaffEntry withdrawn in database.WithdrawalsToReview())
        {
            List<LiveReach> affected = reaches.AtAndBelow(withdrawn.Gauge);
            if (!affected.Any(live => live.HasWork(now)))
            {
                DisownUnrevised(database, affected, withdrawn, now);
                UndoAlerts(database, affected, withdrawn, now);
                database.MarkReviewed(withdrawn);
            }
        }
    }

    private static Slip SlipOf(StaffEntry withdrawn, Gauge gauge, List<LiveReach> affected)
    {
        IEnumerable<Duration> waits = affected.Select(live => live.Reach.Step + live.Reach.Grace);
        Instant due = Instant.Max(withdrawn.Received, withdrawn.Reading.Time) + waits.DefaultIfEmpty().Max();

        Signature signed = withdrawn.Withdrawn!;
        string stage = gauge.Units.Height(withdrawn.Reading.Value);
        string why = signed.Reason.Length == 0 ? "" : $" ({signed.Reason})";
        string reason = $"the staff reading of {stage} at {gauge.Name} is withdrawn{why}";
        return new Slip(withdrawn.Received, due + ActingTime, new Closure(signed.By, reason) { IsForSlip = true });
    }

    /// <summary>A reach whose gauges are all silent has nothing to revise its forecast from.</summary>
    private void DisownUnrevised(Database database, List<LiveReach> affected, StaffEntry withdrawn, Instant now)
    {
        string place = settings.GaugeById(withdrawn.Gauge)?.Name.OneLine() ?? withdrawn.Gauge;
        string reason = $"it was made from a staff reading at {place} that has been withdrawn";
        foreach (LiveReach live in affected.Where(live => live.Runner(database).OwesRevision))
        {
            stepper.Disown(database, live, reason, now);
        }
    }

    private void UndoAlerts(Database database, List<LiveReach> affected, StaffEntry withdrawn, Instant now)
    {
        if (settings.GaugeById(withdrawn.Gauge) is not { } own)
        {
            return;
        }

        Slip slip = SlipOf(withdrawn, own, affected);
        IEnumerable<Gauge> gauges = affected.Select(live => live.Reach.Downstream).Prepend(own);
        foreach (Gauge gauge in gauges.DistinctBy(gauge => gauge.Id))
        {
            watch.Undo(database, gauge, slip, now);
        }
    }
}
