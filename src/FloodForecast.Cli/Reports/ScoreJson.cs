using System.Text.Json;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.Replay;
using FloodForecast.Forecasting.Scoring;

namespace FloodForecast.Cli.Reports;

/// <summary>A replay's scores for a program to read. Scripts rely on the members' names.</summary>
internal static class ScoreJson
{
    private const int Decimals = 6;

    private static readonly JsonSerializerOptions Options = new() { WriteIndented = true, NewLine = "\n" };

    public static string Of(IEnumerable<Scorecard> reaches, NetworkReplay network) =>
        JsonSerializer.Serialize(new { reaches = reaches.Select(scores => ReachJson(scores, network)) }, Options);

    private static object ReachJson(Scorecard scores, NetworkReplay network) =>
        MeasuredJson.Of(
            scores.Reach.Downstream,
            new
            {
                reach = scores.Reach.Id,
                gauge = scores.Reach.Downstream.Id,
                from = scores.Period?.First.Iso(),
                to = scores.Period?.Last.Iso(),
                rain_ahead = network.RainAheadOf(scores.Reach).Name(),
                forecasts_assuming_no_rain = scores.AssumingNoRain,
                high_water_m = scores.Reach.Downstream.Units.Measured(scores.HighWater),
                longest_useful_lead_minutes = UsefulLead.Within(scores.Reach.Horizon, scores)?.TotalMinutes,
                leads = Enumerable.Range(1, scores.Overall.Count).Select(lead => LeadJson(scores, lead)),
                alerts = (scores.Alerts?.Scores ?? []).Select(AlertJson),
                floods = scores.Floods.Select(flood => FloodJson(flood, scores.Reach.Downstream.Units)),
            }
        );

    /// <param name="lead">In steps, from 1.</param>
    private static object LeadJson(Scorecard scores, int lead) =>
        new
        {
            lead_minutes = (scores.Reach.Step * lead).TotalMinutes,
            overall = SkillJson(scores.Overall[lead - 1]),
            high_water = SkillJson(scores.InHighWater[lead - 1]),
            rising_high_water = SkillJson(scores.InRisingHighWater[lead - 1]),
            high_and_rising_at_issue = SkillJson(scores.HighAndRisingAtIssue[lead - 1]),
        };

    private static object SkillJson(Skill skill) =>
        new
        {
            count = skill.Count,
            nse = Rounded(skill.Nse),
            persistence_skill = Rounded(skill.PersistenceSkill),
            rmse_m = Rounded(skill.Rmse),
            bias_m = Rounded(skill.Bias),
            coverage = Rounded(skill.Coverage),
        };

    private static object AlertJson(AlertScore score) =>
        new
        {
            level = score.Level,
            probability = score.Probability,
            configured = score.IsConfigured,
            hits = score.Events.Count(crossing => crossing.Lead > Duration.Zero),
            misses = score.Events.Count(crossing => crossing.Lead == Duration.Zero),
            false_alarms = score.FalseAlarms,
            least_lead_minutes = score.LeastLead?.TotalMinutes,
            median_lead_minutes = score.MedianLead?.TotalMinutes,
            events = score.Events.Select(crossing => CrossingJson(crossing.Crossing, crossing.Lead)),
        };

    private static object CrossingJson(Instant time, Duration lead) =>
        new { crossing = time.Iso(), lead_minutes = lead.TotalMinutes };

    private static object FloodJson(FloodScore score, DisplayUnits units) =>
        new
        {
            peak_time = score.Flood.Peak.Time.Iso(),
            peak_m = units.Measured(score.Flood.Peak.Value),
            from = score.Flood.Start.Iso(),
            to = score.Flood.End.Iso(),
            leads = score.Errors.Select(FloodErrorsJson),
        };

    private static object FloodErrorsJson(FloodErrors errors) =>
        new
        {
            lead_minutes = errors.Lead.TotalMinutes,
            peak_error_m = Rounded(errors.Peak),
            timing_error_minutes = errors.Timing.TotalMinutes,
            volume_error = Rounded(errors.Volume),
        };

    /// <summary>Adding zero turns -0 into 0.</summary>
    private static double? Rounded(double? value) => value is null ? null : Math.Round(value.Value, Decimals) + 0.0;
}
