namespace FloodForecast.Forecasting.Scoring;

/// <summary>How much the scores at one lead rest on.</summary>
/// <param name="Span">From the first forecast that was scored to the last.</param>
/// <param name="Forecasts">How many of them do not overlap. Those that do share their errors, and add little.</param>
internal sealed record LeadEvidence(Duration Span, int Forecasts, int Floods)
{
    /// <summary>With fewer, even the typical error is uncertain by more than an eighth of itself.</summary>
    private const int FewestForecasts = 30;

    /// <summary>One flood cannot show whether the next will be like it.</summary>
    private const int FewestFloods = 2;

    public bool IsThin => Forecasts < FewestForecasts || Floods < FewestFloods;

    /// <param name="lead">One at which a forecast was scored.</param>
    public static LeadEvidence At(Duration lead, Scorecard scores)
    {
        ScoredPeriod period = scores.Period!.Value;
        Duration span = period.Last - period.First;
        int scored = scores.Overall[scores.Reach.Grid.StepsIn(lead) - 1].Count;
        int endToEnd = Math.Max(1, (int)(span / lead));
        return new LeadEvidence(span, Math.Min(scored, endToEnd), scores.Floods.Count);
    }
}
