using FloodForecast.Cli.Reports.Basins;
using FloodForecast.Cli.Reports.Scores;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Calibration.Networks;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.Scoring;

namespace FloodForecast.Cli.Commands.Starting;

/// <summary>Says what a new forecast is made from, how far it can be trusted, and what would make it better.</summary>
internal sealed class RecordAdvice(ReachOutcome outcome, NewSite site)
{
    /// <summary>A record that is shorter than this lacks a season, which may be that of the floods.</summary>
    private static readonly Duration AllSeasons = Duration.FromDays(330);

    private static readonly Duration LeastLeadToWarn = Duration.FromHours(1);

    private Reach Reach => outcome.Result!.Reach;

    private NewGauge Forecast => site.GaugeOf(Reach.Downstream);

    public NoteList ToNotes()
    {
        string?[] notes = [.. Upstream(), .. Verdicts(), PoorSkill(), ShortRecord(), NoFloodAtLevel()];
        return new NoteList($"The forecast for {Forecast.Title}", [.. notes.OfType<string>()]);
    }

    /// <summary>The time for which all of some gauges have a record, gaps included.</summary>
    private static Duration Overlap(Reading[][] records) =>
        records.Min(readings => readings[^1].Time) - records.Max(readings => readings[0].Time);

    private IEnumerable<string> Upstream() =>
        Reach.Model!.Branches.Select(branch =>
        {
            Gauge upper = Reach.Upstream.First(upper => upper.Id == branch.Gauge);
            Duration travelTime = branch.ToChannel().TravelTime;
            return $"{site.GaugeOf(upper).Title} is upstream of it: a flood takes about {travelTime.Brief()}.";
        });

    private IEnumerable<string> Verdicts()
    {
        if (outcome.Scores is not { } scores)
        {
            return ["The record is too short to hold any of it out, so nothing shows how far it can be trusted."];
        }

        return outcome.ScoresWithRainKnown is { } known
            ? [Verdict.WithNoRainForecast(scores, Reach.Horizon), Verdict.WithRainKnown(known, Reach.Horizon)]
            : [Verdict.Of(scores, Reach.Horizon)];
    }

    private string? PoorSkill()
    {
        if (outcome.Scores is null || UsefulLead.Within(Reach.Horizon, outcome.Scores) >= LeastLeadToWarn)
        {
            return null;
        }

        return "That is too little to warn by. Give a longer record, or add a gauge further upstream, "
            + "one on a tributary, or a rain gauge.";
    }

    private string? ShortRecord()
    {
        Duration overlap = Overlap([.. Reach.Gauges.Concat(Reach.Rain).Select(gauge => site.GaugeOf(gauge).Record)]);
        return overlap < AllSeasons
            ? $"The record is short: {overlap.TotalDays:F0} days, where a year or more is good. "
                + "Give older history if there is any, and calibrate again after the next floods."
            : null;
    }

    private string? NoFloodAtLevel()
    {
        double highest = Spikes.Remove(Forecast.Record).Max(reading => reading.Value);
        if (Forecast.Levels is not [var lowest, ..] || highest >= lowest.Stage)
        {
            return null;
        }

        return $"The record holds no flood that reached a level: its highest is {site.Units.Height(highest)}, and "
            + $"'{lowest.Name}' is at {site.Units.Height(lowest.Stage)}. So the forecast is untried where it matters. "
            + "Give a period with a real flood, with --from or in a file.";
    }
}
