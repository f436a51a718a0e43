using FloodForecast.Cli.Reports;
using FloodForecast.Cli.Reports.Basins;
using FloodForecast.Cli.Reports.Scores;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Calibration.Networks;
using FloodForecast.Forecasting.Scoring;
using FloodForecast.Formats.Pages.Networks;

namespace FloodForecast.Cli.Commands.Calibrating;

/// <summary>Puts what the calibration of a basin found into words.</summary>
/// <param name="unread">Why each series that could not be read was left out, by its name.</param>
internal sealed class BasinSummary(
    BasinPlan plan,
    IReadOnlyList<ReachOutcome> outcomes,
    IReadOnlyDictionary<string, string> unread
)
{
    // The least chances at which a link is called these.
    private const double Sure = 0.95;
    private const double Likely = 0.75;

    /// <summary>No link is claimed to be certain.</summary>
    private const int HighestPercent = 99;

    private readonly Dictionary<string, ReachOutcome> _outcomes = outcomes.ToDictionary(outcome => outcome.Gauge.Id);

    /// <summary>
    /// The reaches that stay in the configuration as they were, by the id of the gauge that each forecasts.
    /// </summary>
    public IReadOnlyDictionary<string, Reach> Kept { get; init; } = new Dictionary<string, Reach>();

    /// <summary>Any more sentences on how the records were used.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    private BasinMap Map => plan.Map;

    private IEnumerable<MappedGauge> Gauges => Map.Gauges.OrderBy(gauge => gauge.Id, StringComparer.Ordinal);

    private IEnumerable<ReachOutcome> Outcomes => outcomes.OrderBy(outcome => outcome.Gauge.Id, StringComparer.Ordinal);

    public static string LeadOf(ReachOutcome outcome)
    {
        if (outcome.Result is null)
        {
            return "refused";
        }

        if (outcome.Scores is null)
        {
            return "too short a record to show a useful lead";
        }

        string lead = UsefulLeadIn(outcome.Scores, outcome) is { } useful
            ? $"useful to {useful.Brief()}"
            : "no useful lead";
        Duration? withRain = UsefulLeadIn(outcome.ScoresWithRainKnown, outcome);
        return withRain is null ? lead : $"{lead}, {withRain.Value.Brief()} with the rain known";
    }

    public BasinPage ToPage()
    {
        IEnumerable<MappedGauge> mouths = Gauges.Where(gauge => !HasOutletOnMap(gauge) && !BelongsNowhere(gauge));
        NetworkNode[] rivers = [.. mouths.Select(NodeOf).OrderByDescending(mouth => mouth.Size)];
        NoteList[] notes =
        [
            new("Links to check", [.. Gauges.Select(Doubt).OfType<string>()]),
            new("Refused", [.. Outcomes.Where(outcome => outcome.Result is null).Select(Refusal)]),
            new("Left out", [.. LeftOut()]),
            new("Notes", [.. Notes, .. plan.Notes, .. Outcomes.SelectMany(Findings).Distinct()]),
        ];
        NoteList[] forecasts = [.. Outcomes.Where(outcome => outcome.Result is not null).Select(Details)];
        return new BasinPage(Headline(rivers), rivers, [.. notes.Where(list => list.Notes.Count > 0)], forecasts);
    }

    private static Duration? UsefulLeadIn(Scorecard? scores, ReachOutcome? outcome) =>
        scores is null ? null : UsefulLead.Within(outcome!.Result!.Reach.Horizon, scores);

    private static string Counted(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    private static string Percent(Link link) => $"{Math.Min(HighestPercent, Math.Floor(100 * link.Chance ?? 0))}%";

    private static string Certainty(Link link) =>
        link.Chance switch
        {
            null => "as configured",
            >= Sure => $"sure, {Percent(link)}",
            >= Likely => $"likely, {Percent(link)}",
            _ => $"doubtful, {Percent(link)}",
        };

    private static string? Doubt(MappedGauge gauge)
    {
        string? other = gauge.Alternative is { } link
            ? $"It may flow into {link.To} ({Percent(link)}): --link {gauge.Id}={link.To}"
            : null;
        if (gauge.Outlet is null)
        {
            return other is null ? null : $"{gauge.Id} was given no outlet. {other}";
        }

        string none = $"It may flow into no gauge: --link {gauge.Id}=none";
        return gauge.Outlet.Chance < Sure
            ? $"{gauge.Id} flows into {gauge.Outlet.To} ({Percent(gauge.Outlet)}). {other ?? none}"
            : null;
    }

    private static IEnumerable<string> Findings(ReachOutcome outcome)
    {
        IEnumerable<string> findings = outcome.Result?.Findings.Concat(outcome.Result.Warnings) ?? [];
        return findings.Select(finding => $"For {outcome.Gauge.Id}: {finding}");
    }

    private static NoteList Details(ReachOutcome outcome)
    {
        Reach reach = outcome.Result!.Reach;
        List<string> notes = [Descriptions.Of(reach)];
        if (outcome.ScoresWithRainKnown is { } known)
        {
            notes.Add(Verdict.WithNoRainForecast(outcome.Scores!, reach.Horizon));
            notes.Add(Verdict.WithRainKnown(known, reach.Horizon));
        }
        else if (outcome.Scores is not null)
        {
            notes.Add(Verdict.Of(outcome.Scores, reach.Horizon));
        }

        return new NoteList(reach.Downstream.Name, notes);
    }

    private static string InputsOf(Reach? reach)
    {
        string Names(IEnumerable<Gauge> gauges) => string.Join(", ", gauges.Select(gauge => gauge.Id));
        string?[] inputs =
        [
            reach?.Rain.Count > 0 ? $"rain at {Names(reach.Rain)}" : null,
            reach?.Below.Count > 0 ? $"backed up by {Names(reach.Below)}" : null,
        ];
        return string.Join("; ", inputs.OfType<string>());
    }

    private string Refusal(ReachOutcome outcome)
    {
        string kept = Kept.TryGetValue(outcome.Gauge.Id, out Reach? old) ? $" The reach {old.Id} stays as it is." : "";
        return $"{outcome.Gauge.Id}: {outcome.Refusal!.OneLine()}{kept}";
    }

    private Reach? ReachTo(string? id) =>
        id is null ? null : _outcomes.GetValueOrDefault(id)?.Result?.Reach ?? Kept.GetValueOrDefault(id);

    private bool HasOutletOnMap(MappedGauge gauge) => Map.Gauges.Any(other => other.Id == gauge.Outlet?.To);

    private bool BelongsNowhere(MappedGauge gauge)
    {
        bool backsUp = Map.Gauges.Any(other => ReachTo(other.Id)?.Below.Any(below => below.Id == gauge.Id) == true);
        bool isLinked = gauge.Outlet is not null || Map.Above(gauge.Id).Length > 0;
        return !isLinked && !backsUp && ReachTo(gauge.Id) is null && !_outcomes.ContainsKey(gauge.Id);
    }

    private IEnumerable<string> LeftOut()
    {
        Dictionary<string, string> reasons = Map.LeftOut.Concat(unread).DistinctBy(one => one.Key).ToDictionary();
        foreach (MappedGauge gauge in Gauges.Where(BelongsNowhere))
        {
            reasons[gauge.Id] = gauge.IsSea
                ? "it is in the sea, and its tide helps no forecast"
                : "it flows into no other gauge, and there is nothing to forecast it from";
        }

        HashSet<string> inUse =
        [
            .. Gauges.SelectMany(gauge => ReachTo(gauge.Id)?.Sensors ?? []).Select(used => used.Id),
        ];
        return reasons
            .Where(reason => !inUse.Contains(reason.Key))
            .OrderBy(reason => reason.Key, StringComparer.Ordinal)
            .Select(reason => $"{reason.Key.OneLine()}: {reason.Value}.");
    }

    private string Headline(NetworkNode[] rivers)
    {
        int seas = Gauges.Count(gauge => gauge.IsSea && !BelongsNowhere(gauge));
        int gauges = rivers.Sum(river => river.Size) - seas;
        int forecast = Gauges.Count(gauge => ReachTo(gauge.Id) is not null);
        return $"Found {Counted(gauges, "gauge")} on {Counted(rivers.Length - seas, "river")}, "
            + $"and can forecast {forecast} of them.";
    }

    private NetworkNode NodeOf(MappedGauge gauge)
    {
        ReachOutcome? outcome = _outcomes.GetValueOrDefault(gauge.Id);
        return new NetworkNode(gauge.Id, [.. Map.Above(gauge.Id).Select(NodeOf)])
        {
            Link = gauge.Outlet is null ? "" : $"{Travel(gauge.Id, gauge.Outlet.To)}, {Certainty(gauge.Outlet)}",
            IsLinkDoubtful = gauge.Outlet?.Chance < Sure,
            Inputs = InputsOf(ReachTo(gauge.Id)),
            IsForecast = ReachTo(gauge.Id) is not null,
            Lead = outcome is null ? WhyNoLead(gauge) : LeadOf(outcome),
            UsefulLead = UsefulLeadIn(outcome?.Scores, outcome),
            LeadWithRainKnown = UsefulLeadIn(outcome?.ScoresWithRainKnown, outcome),
        };
    }

    private string WhyNoLead(MappedGauge gauge)
    {
        if (Kept.ContainsKey(gauge.Id))
        {
            return "not calibrated again";
        }

        return gauge.IsSea ? "the sea" : "not forecast";
    }

    private string Travel(string id, string outlet)
    {
        Reach? reach = ReachTo(outlet);
        if (reach?.Upstream.Any(gauge => gauge.Id == id) != true)
        {
            return $"to {outlet} but not used";
        }

        BranchModel? branch = reach.Model?.Branches.First(branch => branch.Gauge == id);
        return branch is null ? $"to {outlet}" : $"to {outlet} in {branch.ToChannel().TravelTime.Brief()}";
    }
}
