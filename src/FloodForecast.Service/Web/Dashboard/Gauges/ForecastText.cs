using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Notices;
using FloodForecast.Formats.Wording;

namespace FloodForecast.Service.Web.Dashboard.Gauges;

/// <summary>Sums up a gauge's current forecast in a few sentences.</summary>
internal static class ForecastText
{
    /// <summary>A smaller rise is told as no rise, m.</summary>
    private const double LeastRise = 0.05;

    /// <summary>So is a rise of less than this share of a discharge.</summary>
    private const double LeastShareOfRise = 0.05;

    /// <summary>A crossing is called expected from when it has this probability.</summary>
    private const double EvenChance = 0.5;

    /// <summary>Empty for a gauge that no reach forecasts.</summary>
    public static string Of(GaugeStatus status)
    {
        Forecast? forecast = status.Forecast;
        if (forecast is null)
        {
            return status.Reach is null ? "" : "There is no current forecast, so a rise cannot be ruled out.";
        }

        string?[] sentences =
        [
            Crossing(status),
            Rise(status, forecast),
            RainAheadText.Of(forecast.Rain, new Teller(PhraseBook.English, status.Gauge.Zone, forecast.Issued)),
            forecast.IsDegraded ? $"Degraded: {string.Join("; ", forecast.Reasons)}." : null,
            forecast.IsAboveCalibratedRange ? "Above the calibrated range." : null,
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    /// <summary>When the river is expected at the open alert's level, or else how likely that is.</summary>
    private static string? Crossing(GaugeStatus status)
    {
        Level? alerted = status.AlertedLevel;
        if (alerted is null)
        {
            return null;
        }

        string level = $"{alerted.Name}, {status.Gauge.Units.Height(alerted.Stage)}";
        if (status.IsStageUnknown && status.Forecast?.Stages[0] >= alerted.Stage)
        {
            return $"Probably above {level}, already.";
        }

        ExpectedFlood flood = status.Evidence.ExpectedFloodAt(alerted, EvenChance);
        Instant? crossing = flood.Crossing;
        if (crossing is null)
        {
            bool hasChance = status.CanReassure && !flood.IsReached;
            return hasChance ? $"The chance of {level}, is {ChanceText.Of(flood.Probability)}." : null;
        }

        string time = TimeText.Weekday(crossing.Value, status.Gauge.Zone);
        return $"Expected at {level}, on {time}.";
    }

    private static string Rise(GaugeStatus status, Forecast forecast)
    {
        ForecastPoint peak = forecast.Points.MaxBy(point => point.Stage);
        double present = status.Evidence.Present?.Stage ?? forecast.Stages[0];
        DisplayUnits units = status.Gauge.Units;
        bool isLevel = units.IsDischarge
            ? EquivalentStage.Change(present, peak.Stage) <= LeastShareOfRise * Math.Abs(units.Measured(present))
            : peak.Stage - present < LeastRise;
        if (isLevel && status.CanReassure)
        {
            return $"No rise expected in the next {status.Reach?.Horizon.Brief()}.";
        }

        string height = units.Band(peak.Stage, peak.Low, peak.High);
        string discharge = peak.Discharge is null || units.IsDischarge ? "" : $", {units.Flow(peak.Discharge.Value)},";
        string time = TimeText.Weekday(peak.Time, status.Gauge.Zone);
        bool endsRising = forecast.Stages[^1] > (forecast.Stages.Length > 1 ? forecast.Stages[^2] : present);
        if (Peak.Of(forecast)!.IsStillRising || (endsRising && peak.Stage == forecast.Stages[^1]))
        {
            return $"At {height}{discharge} by {time}, and still rising then.";
        }

        if (endsRising)
        {
            return $"At {height}{discharge} by {time}, then lower, and rising again as the forecast ends.";
        }

        string caution = status.CanReassure ? "" : " It may go higher.";
        return $"Up to {height}{discharge} by {time}.{caution}";
    }
}
