using FloodForecast.Forecasting.Basin;
using FloodForecast.Hydraulics.Tides;

namespace FloodForecast.Forecasting.Calibration.Tides;

/// <summary>Tells a hydrologist what was found of a tide or a backwater.</summary>
internal static class TideWords
{
    /// <summary>A backwater that never moves the gauge above by this much is none, m.</summary>
    private const double LeastBackwater = 0.01;

    /// <summary>Without these a tide is soon wrong by much of its range.</summary>
    private static readonly string[] MainConstituents = ["M2", "S2", "K1", "O1"];

    public static List<string> Describe(Gauge gauge, TideSearch search)
    {
        GaugeTide tide = search.Tide;

        // A difference of equivalent stages is no one discharge.
        string range = gauge.HasDischargeAlone
            ? ""
            : $", with a usual range of {gauge.Units.Height(2 * tide.Amplitude)}";
        string found =
            $"{gauge.Id}: found a tide{range}. "
            + $"Its {tide.Harmonics.Count} constituents explain {100 * search.Explained:F0}% of the changes.";
        if (tide.Damping is { } damping)
        {
            found += $" A flood to {gauge.Units.Height(damping.From + damping.Halving)} halves it.";
        }

        return [found, .. Warnings(search.Fit).Select(warning => $"{gauge.Id}: {warning}")];
    }

    public static string Describe(Gauge below, BackwaterModel model, Gauge downstream)
    {
        double[] shares = model.Downstream.Values;
        if (shares[^1] - shares[0] < LeastBackwater)
        {
            return $"{below.Id}: its level does not back up to {downstream.Id}.";
        }

        string cause = model.Tide is null ? "level" : "surge";
        string lag = model.LagHours > 0 ? $", about {Duration.FromHours(model.LagHours).Brief()} later" : "";
        string effect = downstream.HasDischargeAlone
            ? $"changes the flow at {downstream.Id}"
            : $"lifts {downstream.Id} by {downstream.Units.Height(shares[^1])}";
        return $"{below.Id}: its highest {cause} {effect}{lag}.";
    }

    /// <summary>
    /// What is wrong with a tide for want of a better record. Each is a sentence that begins in lower case.
    /// </summary>
    public static IEnumerable<string> Warnings(FittedTide fit)
    {
        if (fit.Aliased.Count > 0)
        {
            yield return $"the times of the readings alias {string.Join(", ", fit.Aliased)}: each looks like "
                + "another constituent or like none, and is left out. An unbroken hourly record shows them all.";
        }

        string[] lacking = [.. MainConstituents.Intersect(fit.Unresolved)];
        if (lacking.Length > 0)
        {
            yield return $"the record is too short to fit {string.Join(", ", lacking)}, so the tide will drift "
                + "within days. Fit it again on a month or more.";
        }
        else if (fit.Inferred.Count > 0)
        {
            yield return $"the record is too short to fit {string.Join(", ", fit.Inferred)}, so each is inferred "
                + $"from a stronger neighbour. {fit.Unresolved.Count} more are left out. A year shows them all.";
        }
    }
}
