using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Alerts.Faults;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Service.Monitoring;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Alerts;
using FloodForecast.Service.Storage.Journal;

namespace FloodForecast.Service.Pipeline.Alerts;

/// <summary>Keeps the health report up to date with one rain gauge's configured feed of forecasts.</summary>
internal sealed class RainFeedWatch(Gauge gauge, Health health, Instant started)
{
    private readonly RainFeedRule _rule = new(gauge, started);
    private readonly RainForecastCache _forecasts = new(gauge.Id);

    public string Subject => _rule.Name;

    public void Report(Database database, Instant now)
    {
        RainForecast? latest = _forecasts.At(database, now);
        bool isFaulty = _rule.FaultAt(latest, now) is not null;
        if (latest is not null && !isFaulty)
        {
            health.Clear(Subject, "a fresh one has come.");
            return;
        }

        // Whoever installs a feed sees at once that nothing has come. People are told when it is overdue, and a
        // restart, which begins that wait again, must not clear what they were told.
        bool isForPeople = isFaulty || database.OpenAlert(AlertSubject.OfFault(Subject)) is not null;
        health.Report(new Problem(Subject, _rule.TextOf(latest)) { Gauge = gauge.Id, IsForPeople = isForPeople });
    }
}
