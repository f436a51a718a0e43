using System.Text.Json.Nodes;
using FloodForecast.Cli.Output;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Scoring;

namespace FloodForecast.Cli.Demo;

/// <summary>Prints the demo's flood as it happens, beside what had been forecast for it.</summary>
/// <param name="page">The address of the town's page on the dashboard.</param>
internal sealed class DemoCommentary(TextWriter output, Reach reach, string page)
{
    private const int StepsEachLine = 8;
    private const int BarColumnsEachMetre = 5;
    private const int LastBarColumn = 30;

    private readonly List<(double Town, double Forecast)> _steps = [];
    private readonly Skill _skill = new();
    private string? _alertLevel;
    private double _rainSinceLastLine;

    private string Horizon => reach.Horizon.Brief();

    private double Hour => (_steps.Count - 1) * DemoRiver.Step.TotalHours;

    public void Begin()
    {
        output.WriteLine(
            $"An invented storm floods {reach.Upstream[0].Name}, 60 km above {reach.Downstream.Name}. "
                + "Readings and rain forecasts go over MQTT to"
        );
        output.WriteLine($"a real daemon. Watch it at {page} (to acknowledge, the token is {DemoRiver.Token}).\n");
        output.WriteLine(
            $"hour     rain  upstream    town  forecast {Horizon} before   "
                + $"town (=) and that forecast (|)   in {Horizon}"
        );
    }

    /// <summary>
    /// Takes one step's readings, and the stage then forecast for the horizon, m.
    /// </summary>
    public void Step(DemoStep read, double forecast)
    {
        double town = read.Town;
        _rainSinceLastLine += read.Rain;
        int step = _steps.Count;
        _steps.Add((town, forecast));

        double? foretold = null;
        if (step >= reach.Leads)
        {
            (double Town, double Forecast) atIssue = _steps[step - reach.Leads];
            foretold = atIssue.Forecast;
            _skill.Add(atIssue.Forecast, town, atIssue.Town);
        }

        if (step % StepsEachLine == 0)
        {
            string readings = $"{Hour, 4} {_rainSinceLastLine, 5:F1} mm {read.Upper, 7:F2} m {town, 5:F2} m";
            output.WriteLine($"{readings} {Verdict(town, foretold)}    {Bar(town, foretold)} {forecast:F2} m");
            _rainSinceLastLine = 0;
        }
    }

    /// <summary>Prints the open alert if its level has changed.</summary>
    public void Alert(JsonNode? alert)
    {
        string? level = (string?)alert?["level"];
        if (level == _alertLevel)
        {
            return;
        }

        _alertLevel = level;
        string text = (string?)alert?["text"] ?? "The alert has cleared.";
        string withoutLink = text.Replace(page, "", StringComparison.Ordinal).TrimEnd();
        output.WriteLine($"{Hour, 4:F0} >> {withoutLink}");
    }

    public void End() =>
        output.WriteLine(
            $"\n{_skill.Count} forecasts {Horizon} ahead had an RMS error of {100 * _skill.Rmse:F0} cm, "
                + $"and a skill of {_skill.PersistenceSkill:F3} against repeating the last reading."
        );

    private static string Verdict(double town, double? foretold)
    {
        double? error = foretold is null ? null : Figures.Rounded(foretold.Value - town, digits: 2);
        return $"{foretold, 8:0.00 m} {error, 8:(+0.00);(-0.00)}";
    }

    /// <summary>The stage as a bar, with a mark where the forecast put it.</summary>
    private static string Bar(double stage, double? foretold)
    {
        char[] bar = [.. new string('=', BarColumn(stage) + 1).PadRight(LastBarColumn + 1)];
        if (foretold is not null)
        {
            bar[BarColumn(foretold.Value)] = '|';
        }

        return new string(bar);
    }

    private static int BarColumn(double stage) =>
        (int)Math.Clamp(Math.Round(stage * BarColumnsEachMetre), 0, LastBarColumn);
}
