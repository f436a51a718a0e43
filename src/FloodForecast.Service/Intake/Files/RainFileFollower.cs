using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.RainForecasts;
using FloodForecast.Service.Monitoring;
using Microsoft.Extensions.Hosting;

namespace FloodForecast.Service.Intake.Files;

/// <summary>Follows one rain gauge's file of forecasts, and hands each new one to the pipeline.</summary>
internal sealed class RainFileFollower(Gauge gauge, Inbox inbox, Health health, TimeProvider clock) : BackgroundService
{
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromSeconds(3);

    private readonly SettlingFile _file = new(gauge.ForecastFeed!.File!, clock);

    private string Subject => $"forecast file {gauge.Id}";

    /// <summary>Looks at the file once, and reports what is wrong with it.</summary>
    /// <returns>Null unless it has a new version that can be read.</returns>
    public Arrival? Look()
    {
        try
        {
            return _file.TakeIfSettled() is { } content ? Decode(content) : null;
        }
        catch (Exception failure) when (failure is FormatException or IOException or UnauthorizedAccessException)
        {
            string text = $"cannot read {gauge.ForecastFeed!.File}: {failure.Cause()}.";
            health.Report(new Problem(Subject, text) { Gauge = gauge.Id });
            return null;
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (true)
        {
            if (Look() is { } arrival && !await inbox.StoreAsync([arrival], stoppingToken))
            {
                _file.GiveAgain();
            }

            await Task.Delay(BetweenLooks, clock, stoppingToken);
        }
    }

    private Arrival Decode(byte[] content)
    {
        if (RainForecastPayload.MayBeCutShort(content))
        {
            throw new FormatException("its last line has no line break after it, so it may be cut short");
        }

        Instant now = clock.Now();
        var arrival = new Arrival(gauge.Id, [], now) { RainForecast = RainForecastPayload.Decode(gauge, content, now) };
        health.Clear(Subject, "it can be read again.");
        return arrival;
    }
}
