using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Scoring;

namespace FloodForecast.Cli.Reports;

/// <summary>A reach's scores as rows of text, for the terminal and for the report.</summary>
internal static class ScoreTable
{
    public const string SkillMeaning = "Skill is against repeating the last reading: 1 is perfect, and 0 is no better. The band should hold 90%.";

    public const string AlertMeaning = "Alerts, if raised at each chance of crossing. * is the configured one. A hit came before the river crossed.";

    public static readonly string[] LeadHeadings = ["lead", "forecasts", "NSE", "skill", "RMSE m", "bias m", "in band"];

    public static readonly string[] FloodHeadings = ["flood", "peak m", "lead", "peak error m", "timing h", "volume"];

    public static readonly string[] AlertHeadings = ["level", "raised at", "hits", "misses", "false alarms", "least lead", "median lead"];

    public static IEnumerable<string[]> AlertRows(Scorecard scores) => (scores.Alerts?.Scores ?? []).Select(score =>
    {
        Duration[] leads = [.. score.Events.Select(crossing => crossing.Lead).Where(lead => lead > Duration.Zero).Order()];
        return new[]
        {
            score.Level.OneLine(), $"{(score.IsConfigured ? "* " : "")}{(score.Probability is null ? "default" : Percent(score.Probability, 0))}", $"{leads.Length}", $"{score.Events.Count - leads.Length}", $"{score.FalseAlarms}",
            leads.Length == 0 ? "-" : leads[0].Brief(), leads.Length == 0 ? "-" : leads[(leads.Length - 1) / 2].Brief(),
        };
    });

    /// <summary>About a dozen leads, at round times where the horizon allows.</summary>
    public static IEnumerable<string[]> LeadRows(Scorecard scores, IReadOnlyList<Skill> skills)
    {
        int every = Enumerable.Range((skills.Count + 11) / 12, skills.Count).First(steps => skills.Count % steps == 0 || steps >= skills.Count / 6);
        return skills.Index().Where(lead => (lead.Index + 1) % every == 0 || lead.Index + 1 == skills.Count).Select(lead => new[]
        {
            (scores.Reach.Step * (lead.Index + 1)).Brief(), $"{lead.Item.Count}", Fixed(lead.Item.Nse, 4), Fixed(lead.Item.PersistenceSkill, 3),
            Fixed(lead.Item.Rmse, 3), Fixed(lead.Item.Bias, 3), Percent(lead.Item.Coverage, 0),
        });
    }

    public static IEnumerable<string[]> FloodRows(IEnumerable<FloodScore> floods) => floods.SelectMany(flood => flood.Errors.Select((errors, i) => new[]
    {
        i > 0 ? "" : flood.Flood.Peak.Time.Iso()[..10], i > 0 ? "" : Fixed(flood.Flood.Peak.Value, 2),
        errors.Lead.Brief(), Fixed(errors.Peak, 2), Fixed(errors.Timing.TotalHours, 1), Percent(errors.Volume, 1),
    }));

    /// <summary>The longest useful lead, in one sentence.</summary>
    public static string Verdict(Scorecard scores)
    {
        if (scores.LongestUsefulLead is not { } lead)
        {
            return scores.Period is null
                ? "No forecast could be checked against a later reading."
                : "At no lead is this forecast clearly better than repeating the last reading, so do not rely on it.";
        }

        int i = (int)(lead / scores.Reach.Step) - 1;
        return $"The forecast is useful {(lead == scores.Reach.Horizon ? "to at least" : "up to")} {lead.Brief()} ahead, where its typical error is {100 * scores.Overall[i].Rmse:F0} cm"
            + (scores.InHighWater[i].Rmse is { } high ? $", and {100 * high:F0} cm in high water." : ".");
    }

    public static void Write(TextWriter output, Scorecard scores)
    {
        void Section(string title, string[] headings, IEnumerable<string[]> rows) => TextTable.Write(output, $"\n{title}", headings, rows);
        output.WriteLine($"reach {scores.Reach.Id}: {Verdict(scores)}");
        Section($"Stage at {scores.Reach.Downstream.Id}. {SkillMeaning}", LeadHeadings, LeadRows(scores, scores.Overall));
        Section($"In high water, above {scores.HighWater:F2} m:", LeadHeadings, LeadRows(scores, scores.InHighWater));
        if (FloodRows(scores.Floods).Any())
        {
            Section("Each flood, as forecast less observed:", FloodHeadings, FloodRows(scores.Floods));
        }

        if (AlertRows(scores).Any())
        {
            Section(AlertMeaning, AlertHeadings, AlertRows(scores));
        }
    }

    private static string Fixed(double? value, int digits) => value is null ? "-" : (Math.Round(value.Value, digits) + 0.0).ToString($"F{digits}", null);

    private static string Percent(double? share, int digits) => share is null ? "-" : $"{Fixed(100 * share, digits)}%";
}
