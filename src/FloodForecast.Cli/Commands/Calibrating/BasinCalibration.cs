using FloodForecast.Cli.Output;
using FloodForecast.Cli.Reports.Basins;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Calibration;
using FloodForecast.Forecasting.Calibration.Networks;

namespace FloodForecast.Cli.Commands.Calibrating;

/// <summary>
/// The work of <c>calibrate --basin</c>: find the network, fit each of its reaches, and write them all.
/// </summary>
/// <param name="withSettings">Gives a request the flags' settings, or else those of the reach that it replaces.</param>
internal sealed class BasinCalibration(
    BasinRecords records,
    CalibrationTarget target,
    Func<CalibrationRequest, Reach?, CalibrationRequest> withSettings,
    Terminal terminal
)
{
    /// <param name="links">The values of <c>--link</c>.</param>
    /// <exception cref="InputException">No gauge can be forecast. Nothing is then written.</exception>
    public BasinPage Run(string[] links)
    {
        BasinFit fit = Fit(links);
        if (fit.Reaches.Count == 0)
        {
            throw new InputException(
                string.Join('\n', ["no gauge could be calibrated, so nothing is written.", .. fit.Remarks])
            );
        }

        target.SaveAll(fit.Reaches, fit.Contradicted, fit.Plan.GaugesToRemember);
        return fit.Page;
    }

    /// <summary>Finds the network and fits its reaches, and writes nothing.</summary>
    /// <inheritdoc cref="Run" path="/param"/>
    /// <exception cref="InputException">No river gauge has a usable record, or a link is wrong.</exception>
    public BasinFit Fit(string[] links)
    {
        CheckSomeRiverIsRead();
        using ProgressBar progress = terminal.Progress("Calibrating");
        progress.Note($"Comparing {records.Rivers.Count} river gauges and {records.Rain.Count} rain gauges...");
        var plan = new BasinPlan(records, target, links);
        var share = new RecordShare(plan.Requests, isPeriodGiven: records.IsStartGiven);
        ReachOutcome[] outcomes = Calibrate(share.Requests, progress);

        Reach[] calibrated = [.. outcomes.Select(outcome => outcome.Result?.Reach).OfType<Reach>()];
        Reach[] others = [.. target.Reaches.Where(reach => !calibrated.Any(fresh => Replaces(fresh, reach)))];
        Reach[] contradicted = [.. others.Where(plan.Contradicts)];
        Reach[] kept = [.. others.Except(contradicted).DistinctBy(reach => reach.Downstream.Id)];
        CheckNoSurveyIsLost(contradicted);

        var summary = new BasinSummary(plan, outcomes, records.Unread)
        {
            Kept = kept.ToDictionary(reach => reach.Downstream.Id),
            Notes = [.. share.Notes, .. contradicted.Select(Removal)],
        };
        return new BasinFit(plan, outcomes, TopDown(calibrated), contradicted, summary.ToPage());
    }

    /// <summary>Each reach comes after those that feed it, so that the configuration reads as the river runs.</summary>
    private static Reach[] TopDown(Reach[] reaches)
    {
        IEnumerable<Reach> WithFeeders(Reach reach)
        {
            IEnumerable<Reach> feeders = reach.Upstream.SelectMany(gauge =>
                reaches.Where(other => other.Downstream.Id == gauge.Id)
            );
            return feeders.SelectMany(WithFeeders).Append(reach);
        }

        bool Feeds(Reach reach) => reaches.Any(other => other.Upstream.Any(gauge => gauge.Id == reach.Downstream.Id));
        IEnumerable<Reach> last = reaches
            .Where(reach => !Feeds(reach))
            .OrderBy(reach => reach.Id, StringComparer.Ordinal);
        return [.. last.SelectMany(WithFeeders).Distinct()];
    }

    private static string Removal(Reach reach) => $"The reach {reach.Id} is removed, since --link contradicts it.";

    private static void CheckNoSurveyIsLost(Reach[] contradicted)
    {
        if (Array.Find(contradicted, reach => reach.Channel is not null) is { } surveyed)
        {
            throw new InputException(
                $"--link contradicts the reach {surveyed.Id.Quoted()}, which runs on a survey. Edit or remove it first."
            );
        }
    }

    private void CheckSomeRiverIsRead()
    {
        if (records.Rivers.Count == 0)
        {
            IEnumerable<string> reasons = records.Unread.Select(series => $"\n{series.Key.Quoted()}: {series.Value}.");
            throw new InputException($"the files hold no stage or discharge to forecast.{string.Concat(reasons)}");
        }
    }

    private bool Replaces(Reach fresh, Reach configured) => target.ReachTo(fresh.Downstream.Id)?.Id == configured.Id;

    private ReachOutcome[] Calibrate(IEnumerable<CalibrationRequest> planned, ProgressBar progress)
    {
        CalibrationRequest[] requests =
        [
            .. planned.Select(request => withSettings(request, target.ReachTo(request.Downstream.Id))),
        ];
        int done = 0;
        void Report(ReachOutcome outcome)
        {
            done++;
            progress.Note($"{done} of {requests.Length}: {outcome.Gauge.Id}: {BasinSummary.LeadOf(outcome)}.");
            progress.Report((double)done / requests.Length);
        }

        ReachOutcome[] outcomes = new NetworkCalibrator(requests, Report).Run();
        HashSet<string> ids = [];
        return [.. outcomes.Select(outcome => Named(outcome, ids))];
    }

    private ReachOutcome Named(ReachOutcome outcome, HashSet<string> taken)
    {
        if (outcome.Result is not { } result)
        {
            return outcome;
        }

        bool IsTaken(string id) => taken.Contains(id) || target.Reaches.Any(reach => reach.Id == id);
        string id = target.ReachTo(outcome.Gauge.Id)?.Id
            ?? CalibrationTarget.Unused(target.NewReachId(result.Reach), IsTaken);
        taken.Add(id);
        return outcome with { Result = result with { Reach = result.Reach with { Id = id } } };
    }
}
