using System.Text.Json;
using FloodForecast.Cli.Output;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Drills;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Cli.Reports.Drills;

/// <summary>A drill's results for a program to read. Scripts rely on the members' names.</summary>
internal static class DrillJson
{
    private const int Decimals = 4;

    private static readonly JsonSerializerOptions Options = new() { WriteIndented = true, NewLine = "\n" };

    public static string Of(IReadOnlyList<FloodTrials> floods)
    {
        var whole = new
        {
            floods = floods.Select(trials => MeasuredJson.Of(trials.Flood.Reach.Downstream, FloodJson(trials))),
            gauges = GaugeRisk.Rank(floods).Select(risk => MeasuredJson.Of(risk.Town, RiskJson(risk))),
            needs_backup = BackupAdvice.Of(floods).Gauge,
        };
        return JsonSerializer.Serialize(whole, Options);
    }

    private static object FloodJson(FloodTrials trials)
    {
        DrillFlood flood = trials.Flood;
        DisplayUnits units = flood.Reach.Downstream.Units;
        double peak = units.Measured(flood.Rise.Peak.Value);
        return new
        {
            reach = flood.Reach.Id,
            gauge = flood.Reach.Downstream.Id,
            peak_time = flood.Rise.Peak.Time.Iso(),
            peak_m = peak,
            height_m = Rounded(peak - units.Measured(flood.Rise.Base)),
            level = flood.IsLevelConfigured ? flood.Level.Name : null,
            level_m = Rounded(units.Measured(flood.Level.Stage)),
            crossing = flood.Crossing.Iso(),
            lead_minutes = (flood.Reach.Step * flood.MiddleLead).TotalMinutes,
            calibrated_on = flood.WasCalibratedOn,
            rain_ahead = flood.RainAhead.Name(),
            trials = trials.All.Select(TrialJson),
        };
    }

    private static object TrialJson(TrialResult trial) =>
        new
        {
            gauge = trial.Breakage?.Gauge.Id,
            fault = trial.Breakage is null
                ? null
                : JsonNamingPolicy.SnakeCaseLower.ConvertName($"{trial.Breakage.Failure}"),
            onset = trial.Breakage?.Onset.Iso(),
            without_backup = trial.Breakage?.IsWithoutBackup ?? false,
            warned = trial.Warning.Lead is not null,
            warning_minutes = trial.Warning.Lead?.TotalMinutes,
            in_time = trial.Warning.IsInTime,
            falsely_cleared = trial.Warning.FalselyEnded is not null,
            told_after_minutes = Rounded(trial.ToldAfter?.TotalMinutes),
            count = trial.Errors?.Count ?? 0,
            mean_error_m = Rounded(trial.Errors?.Mean),
            worst_error_m = Rounded(trial.Errors?.Worst),
            coverage = Rounded(trial.Errors?.Coverage),
            band_width_m = Rounded(trial.Errors?.Width),
        };

    private static object RiskJson(GaugeRisk risk) =>
        new
        {
            gauge = risk.Gauge.Id,
            backup = risk.Gauge.Backup?.Id,
            trials = risk.Trials,
            failures = risk.Failures,
            warning_lost_minutes = risk.LeadLost.TotalMinutes,
            error_added_m = Rounded(risk.ErrorAdded),
        };

    private static double? Rounded(double? value) => value is null ? null : Figures.Rounded(value.Value, Decimals);
}
