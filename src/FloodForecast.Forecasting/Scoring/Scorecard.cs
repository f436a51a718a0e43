using FloodForecast.Forecasting.Reaches;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Scoring;

/// <summary>Scores one reach's forecasts, lead by lead, wherever its gauge was read at both the issue and the target time.</summary>
internal sealed class Scorecard(Reach reach, Reading[] observed)
{
    private readonly Duration _longestGap = Duration.Max(reach.Step, observed.UsualInterval()) * 1.5;
    private readonly Dictionary<long, double?> _outcomes = [];

    /// <summary>Element i is for a lead of i + 1 steps.</summary>
    public IReadOnlyList<Skill> ByLead { get; } = [.. Enumerable.Range(0, reach.Leads).Select(_ => new Skill())];

    public void Add(Forecast forecast)
    {
        long issued = reach.Grid.Floor(forecast.Issued);
        if (ObservedAt(issued) is not { } atIssue)
        {
            return;
        }

        for (int i = 0; i < forecast.Stages.Length; i++)
        {
            if (ObservedAt(issued + i + 1) is { } outcome)
            {
                ByLead[i].Add(forecast.Stages[i], outcome, atIssue);
            }
        }
    }

    private double? ObservedAt(long step) =>
        _outcomes.TryGetValue(step, out double? stage) ? stage : _outcomes[step] = observed.ValueAt(reach.Grid.TimeOf(step), _longestGap);
}
