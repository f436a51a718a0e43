using FloodForecast.Cli.Output;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Settings;
using FloodForecast.Service;
using FloodForecast.Service.Delivery.Mqtt;

namespace FloodForecast.Cli.Demo;

/// <summary>Sends the invented flood to a running daemon a step at a time, moving the daemon's clock along.</summary>
internal sealed class DemoPlayer(SiteSettings settings, DemoClock daemonClock, Terminal terminal)
{
    private const double HoursBetweenRainForecasts = 3;

    /// <param name="duration">How long the whole flood is to take, in real time.</param>
    public async Task PlayAsync(Duration duration, CancellationToken cancellation)
    {
        Reach reach = settings.ReachTo("town")!;
        string page = settings.Link($"g/{reach.Downstream.Id}");
        TimeSpan realTimeEachStep = (duration * (DemoRiver.Step / DemoRiver.Length)).ToTimeSpan();
        using var daemon = new DemoClient(settings, terminal.Clock);
        using var gauges = new GaugePublisher(settings.Mqtt, terminal.Clock);
        var commentary = new DemoCommentary(terminal.Out, reach, page);

        commentary.Begin();
        Browser.TryOpen(page);
        Instant now = daemonClock.Now();
        foreach (DemoStep step in DemoRiver.Flood())
        {
            Task pace = Task.Delay(realTimeEachStep, terminal.Clock, cancellation);
            daemonClock.Set(now);
            await SendAsync(gauges, step, now, cancellation);

            commentary.Step(step, await daemon.StageAtHorizonAsync(reach, now, cancellation));
            commentary.Alert(await daemon.OpenAlertAsync(cancellation));
            await terminal.Out.FlushAsync(cancellation);
            await pace;
            now += DemoRiver.Step;
        }

        commentary.End();
    }

    private async Task SendAsync(GaugePublisher gauges, DemoStep step, Instant now, CancellationToken cancellation)
    {
        Gauge hill = settings.GaugeNamed("hill");
        if (step.Hours % HoursBetweenRainForecasts == 0)
        {
            byte[] forecast = DemoCatchment.Forecast(step.Hours, now);
            await gauges.SendAsync(hill.ScheduleTopic!, forecast, "a rain forecast", cancellation);
        }

        await gauges.SendAsync(hill, new Reading(now, step.Rain), cancellation);
        await gauges.SendAsync(settings.GaugeNamed("upper"), new Reading(now, step.Upper), cancellation);
        await gauges.SendAsync(settings.GaugeNamed("town"), new Reading(now, step.Town), cancellation);
    }
}
