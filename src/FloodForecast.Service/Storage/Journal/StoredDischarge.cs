using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Settings;

namespace FloodForecast.Service.Storage.Journal;

/// <summary>Works out a gauge's discharge from the stages in the store. Discharge itself is never stored.</summary>
internal static class StoredDischarge
{
    /// <summary>
    /// The discharge at one reading, rounded, from the best source that knows it: the gauge's own method, then its
    /// steady rating, then a reach's. Null if none does.
    /// </summary>
    public static double? BestDischarge(this Database database, SiteSettings settings, Gauge gauge, Reading reading)
    {
        (Instant time, double stage) = (reading.Time, reading.Value);
        IEnumerable<DischargeEstimate> byOwnMethod = database.DischargesAt(settings, gauge, time, time);
        IEnumerable<double?> byReaches = settings
            .ReachesAt(gauge.Id)
            .Select(reach => reach.RatedDischarge(gauge, time, stage));
        double? discharge = byOwnMethod.FirstOrDefault(estimate => estimate.Time == time)?.Discharge
            ?? gauge.SteadyDischarge(time, stage)
            ?? byReaches.FirstOrDefault(rated => rated is not null);
        return discharge is null ? null : Math.Round(discharge.Value, Forecast.DischargeDigits);
    }

    /// <summary>
    /// The discharge at each of a gauge's readings in a range, by the gauge's own method and from the readings up to
    /// that time. Empty if the gauge has no method.
    /// </summary>
    public static IEnumerable<DischargeEstimate> DischargesAt(
        this Database database,
        SiteSettings settings,
        Gauge gauge,
        Instant from,
        Instant to
    )
    {
        if (gauge.Discharge is not { } method)
        {
            return [];
        }

        // The method looks back from each reading, so it needs some from before the range.
        Instant earliest = from - method.Memory;
        DischargeEstimate[] estimates = method.Estimate(gauge, StagesAt(gauge), isCentral: false, OtherGauge);
        return estimates.Where(estimate => estimate.Time >= from);

        Reading[] StagesAt(Gauge site) => database.PassedReadings(site.Id, settings.LimitsOf(site), earliest, to);

        (Gauge, Reading[])? OtherGauge(string id) =>
            settings.GaugeById(id) is { } other ? (other, StagesAt(other)) : null;
    }
}
