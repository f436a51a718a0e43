using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Pages;
using FloodForecast.Formats.Wording;

namespace FloodForecast.Service.Web.Dashboard.Reports;

/// <summary>Puts a flood's figures into the sentences and tables of its report.</summary>
internal sealed class ReportWords(FloodRecord flood)
{
    private const string None = "–";

    private readonly LevelCrossing[] _crossings = [.. flood.Levels.Select(level => LevelCrossing.Of(level, flood))];
    private readonly List<Answer> _answers = Answer.Among(flood.Notices);

    private DisplayUnits Units => flood.Gauge.Units;

    /// <summary>A weekday is enough within days of the flood's start, whose date the summary gives.</summary>
    public string Time(Instant time) => PhraseBook.English.Time(time, flood.Gauge.Zone, flood.Began);

    public string FullTime(Instant time) => PhraseBook.English.DateWithYear(time, flood.Gauge.Zone);

    public IEnumerable<string> Summary()
    {
        yield return Life();
        yield return Crest();

        LevelCrossing? highest = _crossings.LastOrDefault(crossing => crossing.Reached is not null);
        if (highest is not null)
        {
            string warning = highest.Warned is null ? "No warning was sent." : $"The warning came {Lead(highest)}.";
            yield return $"It reached {highest.Level.Name} on {Time(highest.Reached!.Value)}. {warning}";
        }
        else if (_crossings.Length > 0)
        {
            yield return flood.IsOpen ? "No reading has reached a level so far." : "No reading reached a level.";
        }

        Answer? first = _answers.Find(answer => answer.Acknowledgement is not null);
        Duration? wait = first?.Acknowledgement?.Time - flood.Alert.Raised;
        yield return first is null
            ? "Nobody acknowledged it."
            : $"{NameOf(first)} acknowledged it {wait?.Brief()} after it was raised.";
        if (first is not null && _answers[^1] is { Acknowledgement: null } last)
        {
            yield return $"Nobody acknowledged the worse news of {Time(last.Call.Time)}.";
        }
    }

    public Table Levels() =>
        new(
            "The levels, and when each was warned of and reached",
            ["level", "first warned of", "reached", "warning", "below again"],
            [.. _crossings.Reverse().Select(RowOf)]
        );

    public Table Forecasts(PeakForecast[] forecasts) =>
        new(
            "The forecasts of the peak, and their errors",
            ["issued", "peak (90% band)", "for", "measured", "lead", "error", "in band"],
            [.. forecasts.Select(RowOf)]
        );

    public Table Answers() =>
        new("Who answered, and how soon", ["called", "for", "answered by", "at", "after"], [.. _answers.Select(RowOf)]);

    private static string NameOf(Answer answer) => answer.Acknowledgement?.Alert.AcknowledgedBy ?? "nobody";

    private static string Lead(LevelCrossing crossing)
    {
        if (crossing.Reached is null)
        {
            return None;
        }

        if (crossing.Lead is not { } lead)
        {
            return "none";
        }

        return lead > Duration.Zero ? $"{ToMinute(lead)} ahead" : $"{ToMinute(-lead)} after";
    }

    /// <summary>A notice comes some seconds after its readings, which is of no account in a lead.</summary>
    private static string ToMinute(Duration span)
    {
        double minutes = Math.Round(span.TotalMinutes);
        return minutes == 0 ? "moments" : Duration.FromMinutes(minutes).Brief();
    }

    private string Life()
    {
        string raised = $"The alert was raised on {FullTime(flood.Alert.Raised)}";
        return flood.Notices[^1].Event switch
        {
            AlertEvent.Missed => $"The readings came too late for a warning, on {FullTime(flood.Alert.Raised)}.",
            AlertEvent.Cleared => $"{raised}, and cleared on {Time(flood.Ended)}.",
            AlertEvent.Closed => $"{raised}, and closed by {flood.Alert.Closure?.By} on {Time(flood.Ended)}.",
            _ => $"{raised}, and has not ended.",
        };
    }

    private string Crest()
    {
        if (flood.Highest is not { } highest)
        {
            return "The gauge gave no reading that is believed, so the crest is not known.";
        }

        string figures = $"{Units.Height(highest.Value)} on {Time(highest.Time)}";
        if (flood.HasGap)
        {
            return $"The highest reading was {figures}. The record has a gap, so the river may have been higher.";
        }

        return flood.HasCrested ? $"The river crested at {figures}." : $"The highest reading so far is {figures}.";
    }

    private string TimeOr(string otherwise, Instant? time) => time is null ? otherwise : Time(time.Value);

    private string[] RowOf(LevelCrossing crossing) =>
        [
            $"{crossing.Level.Name} {Units.Height(crossing.Level.Stage)}",
            TimeOr(None, crossing.Warned?.Time),
            TimeOr(flood.HasGap ? "not seen" : "no", crossing.Reached),
            Lead(crossing),
            TimeOr(None, crossing.Below),
        ];

    private string[] RowOf(Answer answer) =>
        [
            Time(answer.Call.Time),
            answer.Call.Alert.Level,
            NameOf(answer),
            TimeOr(None, answer.Acknowledgement?.Time),
            answer.Wait?.Brief() ?? None,
        ];

    private string[] RowOf(PeakForecast forecast)
    {
        Peak peak = forecast.Peak;
        string[] said =
        [
            Time(forecast.Issued) + (forecast.Forecast is null ? ", in a notice" : ""),
            Units.Band(peak.Stage, peak.Low, peak.High) + (peak.IsStillRising ? ", rising" : ""),
            Time(peak.Time),
        ];
        if (forecast.Outcome(flood) is not { } outcome)
        {
            return [.. said, "not known", None, None, None];
        }

        double error = Units.Measured(peak.Stage) - Units.Measured(outcome.Value);
        return
        [
            .. said,
            Units.Height(outcome.Value),
            ToMinute(Duration.Max(Duration.Zero, outcome.Time - forecast.Issued)),
            $"{(error < 0 ? "−" : "+")}{Units.Little(Math.Abs(error))}",
            outcome.Value >= peak.Low && outcome.Value <= peak.High ? "yes" : "no",
        ];
    }
}
