using FloodForecast.Cli.Reports.Scores;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Drills;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Pages;

namespace FloodForecast.Cli.Reports.Drills;

/// <summary>Tabulates the trials of one flood.</summary>
internal static class TrialTable
{
    public static readonly string[] Meaning =
    [
        "Each gauge breaks on the rise. Torn out, it reads low. Pegged, it reads no higher. Shifted, it reads too low.",
        "A rain gauge breaks before its storm, so its errors cover a longer time. Blocked, it reads no rain.",
        "warned: the alert, against the true crossing. ended: cleared or lowered with the river above the level.",
        "told: how soon operators heard of the fault. worst: the largest error, negative if the forecast was too low.",
        "held, width: the outcomes within the 90% band, and its mean width. ! marks a warning that failed.",
    ];

    private static readonly string[] Headings =
    [
        "gauge",
        "fault",
        "warned",
        "ended",
        "told",
        "error",
        "worst",
        "held",
        "width",
    ];

    public static Table Of(FloodTrials trials) =>
        new(DrillWords.Heading(trials.Flood), Headings, [.. trials.All.Select(trial => Row(trial, trials.Flood))]);

    private static string[] Row(TrialResult trial, DrillFlood flood)
    {
        Breakage? breakage = trial.Breakage;
        return
        [
            GaugeOf(breakage),
            breakage is null ? "none" : DrillWords.NameOf(breakage.Failure),
            Warned(trial.Warning),
            trial.Warning.FalselyEnded is null ? "no" : "! yes",
            breakage is null ? Cell.Missing : trial.ToldAfter?.Brief() ?? "never",
            .. ErrorCells(trial.Errors, flood.Reach.Downstream.Units),
        ];
    }

    private static string GaugeOf(Breakage? breakage)
    {
        if (breakage is null)
        {
            return Cell.Missing;
        }

        return breakage.IsWithoutBackup ? $"{breakage.Gauge.Id}, no backup" : breakage.Gauge.Id;
    }

    private static string Warned(WarningResult warning)
    {
        if (warning.Lead is not { } lead)
        {
            return "! never";
        }

        if (lead == Duration.Zero)
        {
            return "at crossing";
        }

        string mark = warning.IsInTime ? "" : "! ";
        return lead > Duration.Zero ? $"{lead.Brief()} before" : $"{mark}{(-lead).Brief()} after";
    }

    private static string[] ErrorCells(LeadErrors? errors, DisplayUnits units)
    {
        string Height(double? amount) =>
            amount is null ? Cell.Missing : $"{Cell.Number(amount / units.SymbolSize, decimals: 2)} {units.Symbol}";

        return
        [
            Height(errors?.Mean),
            Height(errors?.Worst),
            Cell.Percent(errors?.Coverage, decimals: 0),
            Height(errors?.Width),
        ];
    }
}
