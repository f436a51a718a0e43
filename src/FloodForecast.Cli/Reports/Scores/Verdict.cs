using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.Scoring;

namespace FloodForecast.Cli.Reports.Scores;

/// <summary>Says how far ahead a forecast is useful. The terminal and every report use these same words.</summary>
internal static class Verdict
{
    public static string Rule =>
        $"A lead is useful while its skill is {Cell.Number(UsefulLead.LeastSkill, decimals: 1)} or more, both overall "
        + $"and in rising high water, and the band holds {Cell.Percent(UsefulLead.LeastCoverage, decimals: 0)} there.";

    /// <param name="horizon">The furthest that the reach forecasts. Calibration scores further than it chooses.</param>
    public static string Of(Scorecard scores, Duration horizon)
    {
        if (scores.Period is null)
        {
            return "No forecast could be checked against a later reading.";
        }

        if (UsefulLead.Within(horizon, scores) is Duration lead)
        {
            string useful = Useful(scores, lead, Duration.Min(horizon, scores.Reach.Horizon));
            var evidence = LeadEvidence.At(lead, scores);
            return evidence.IsThin ? $"{useful} {Caution(evidence)}" : useful;
        }

        if (UsefulLead.Overall(scores) is not null)
        {
            return "This forecast has skill overall, but at no lead does it hold in rising high water, "
                + "so do not rely on it in a flood.";
        }

        return "At no lead is this forecast clearly better than repeating the last reading, so do not rely on it.";
    }

    public static string WithNoRainForecast(Scorecard scores, Duration horizon) =>
        $"With no rain forecast: {Of(scores, horizon)} {Skills(scores, horizon)}".TrimEnd();

    public static string WithRainKnown(Scorecard scores, Duration horizon) =>
        "With the rain to come known, which is an upper bound that no real rain forecast reaches: "
        + $"{Of(scores, horizon)} {Skills(scores, horizon)}".TrimEnd();

    /// <summary>The skill at a quarter, a half and the whole of the horizon.</summary>
    private static string Skills(Scorecard scores, Duration horizon)
    {
        if (scores.Period is null)
        {
            return "";
        }

        int longest = Math.Min(scores.Overall.Count, scores.Reach.Grid.StepsIn(horizon));
        int[] leads = [longest / 4, longest / 2, longest];
        string At(int lead) =>
            $"{Cell.Number(scores.Overall[lead - 1].PersistenceSkill, decimals: 2)} at {(scores.Reach.Step * lead).Brief()}";

        return $"Its skill is {string.Join(", ", leads.Where(lead => lead > 0).Distinct().Select(At))}.";
    }

    private static string Caution(LeadEvidence evidence)
    {
        string forecasts =
            evidence.Forecasts == 1 ? "1 independent forecast" : $"{evidence.Forecasts} independent forecasts";

        // More are not told, since in a short record they may be mere ripples or tides.
        string floods = evidence.Floods switch
        {
            0 => " and no flood",
            1 => " and only one flood",
            _ => "",
        };
        return $"This rests on little: {evidence.Span.TotalDays:F1} days, with {forecasts} that far ahead{floods}. "
            + "The next flood may be forecast much worse.";
    }

    private static string Useful(Scorecard scores, Duration lead, Duration longestJudged)
    {
        DisplayUnits units = scores.Reach.Downstream.Units;
        int index = (int)(lead / scores.Reach.Step) - 1;
        string extent = lead == longestJudged ? "to at least" : "up to";
        string error = units.Little(scores.Overall[index].Rmse);
        string verdict = $"The forecast is useful {extent} {lead.Brief()} ahead, where its typical error is {error}";

        Skill rising = scores.InRisingHighWater[index];
        if (!UsefulLead.IsEvidence(rising))
        {
            return $"{verdict}. The period has too little rising high water to show how it does in a flood.";
        }

        string held = Cell.Percent(rising.Coverage, decimals: 0);
        return $"{verdict}. In rising high water it is {units.Little(rising.Rmse)}, and the band holds {held}.";
    }
}
