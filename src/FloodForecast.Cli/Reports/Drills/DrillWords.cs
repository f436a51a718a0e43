using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Drills;

namespace FloodForecast.Cli.Reports.Drills;

/// <summary>The sentences that say which flood was drilled, and how.</summary>
internal static class DrillWords
{
    public static string NameOf(Failure failure) =>
        failure switch
        {
            Failure.Silent => "silent",
            Failure.TornOut => "torn out",
            Failure.Pegged => "pegged",
            Failure.Blocked => "blocked",
            Failure.Frozen => "frozen",
            _ => "shifted",
        };

    public static string Heading(DrillFlood flood)
    {
        Gauge town = flood.Reach.Downstream;
        return $"{town.Name.OneLine()}, the flood of {DateOf(flood)}: {town.Units.Height(flood.Rise.Peak.Value)}";
    }

    /// <summary>The level, where it came from, and the lead at which forecasts are judged.</summary>
    public static IEnumerable<string> Basis(DrillFlood flood)
    {
        string stage = flood.Reach.Downstream.Units.Height(flood.Level.Stage);
        if (flood.IsLevelConfigured)
        {
            yield return $"The level is {flood.Level.Name.Quoted()}, at {stage}.";
        }
        else
        {
            yield return "The flood rose through no configured level.";
            yield return $"The drill takes {stage}, three quarters of the way from the median to the peak.";
        }

        yield return $"The river reached it at {flood.Crossing.Iso()}.";
        Duration lead = flood.Reach.Step * flood.MiddleLead;
        yield return $"Errors and bands are those of the forecasts {lead.Brief()} ahead.";
        if (RainBasis.Of(flood.RainAhead) is { } rain)
        {
            yield return rain;
        }
    }

    public static string Caution(DrillFlood flood) =>
        $"reach {flood.Reach.Id} was calibrated on the flood of {DateOf(flood)}, so its results flatter it.";

    public static string DateOf(DrillFlood flood) => flood.Rise.Peak.Time.Iso()[.."yyyy-mm-dd".Length];
}
