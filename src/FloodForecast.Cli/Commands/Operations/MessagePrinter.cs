using System.Text;
using FloodForecast.Cli.Output;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.RainForecasts;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Telemetry;
using FloodForecast.Formats.Text;
using FloodForecast.Service;
using FloodForecast.Service.Monitoring;

namespace FloodForecast.Cli.Commands.Operations;

/// <summary>Prints an MQTT message, and under it what the daemon would make of it.</summary>
internal sealed class MessagePrinter(SiteSettings settings, Terminal terminal)
{
    private const int MostBytesShown = 2000;
    private const int MostTopicsToSuggestFrom = 100;

    /// <returns>Whether all of it could be read.</returns>
    public bool Show(string topic, byte[] payload)
    {
        Instant now = terminal.Clock.Now();
        terminal.Out.WriteLine($"{now.Iso()} {topic.OneLine()} {Excerpt(payload)}");

        Gauge? scheduled = settings.GaugeScheduledOn(topic);
        string? fault = scheduled is null ? ShowReadings(topic, payload, now) : ShowSchedule(scheduled, payload);
        if (fault is not null)
        {
            terminal.Out.WriteLine($"  not read: {fault}");
        }

        terminal.Out.Flush();
        return fault is null;
    }

    private static string Excerpt(byte[] payload)
    {
        string start = Encoding.UTF8.GetString(payload, 0, Math.Min(payload.Length, MostBytesShown)).OneLine();
        return payload.Length > MostBytesShown ? $"{start}..." : start;
    }

    /// <returns>What could not be read, or null.</returns>
    private string? ShowReadings(string topic, byte[] payload, Instant now)
    {
        DecodedMessage? message = settings.Switchboard.Decode(topic, payload, now, mayBeOld: false);
        if (message is null)
        {
            string suggestion = Suggestion.For(topic, settings.Topics.Take(MostTopicsToSuggestFrom));
            return $"it is no gauge's topic.{suggestion}".TrimEnd('.');
        }

        foreach (var sent in message.Readings.GroupBy(one => one.Gauge.Id, one => one.Reading))
        {
            var dated = RepeatedHour.Resolve([.. sent], message.SecondPassesAt(sent.Key), now, stored: (_, _) => []);
            foreach ((Reading reading, ReadingFlag flag) in dated)
            {
                string value = reading.Form?.Describe(reading.Value)
                    ?? settings.GaugeNamed(sent.Key).Units.InSi(reading.Value);
                terminal.Out.WriteLine(
                    flag == ReadingFlag.Bad
                        ? $"  not used: the sender says that {sent.Key}'s {value} of {reading.Time.Iso()} is bad"
                        : $"  gauge {sent.Key}: {value} at {reading.Time.Iso()}, {flag.Name()}"
                );
            }
        }

        foreach (string note in message.Notes)
        {
            terminal.Out.WriteLine($"  note: {note}");
        }

        return message.Fault;
    }

    private void ShowRainForecast(Gauge gauge, RainForecast forecast)
    {
        double total = forecast.Members.Average(member => member.Sum(amount => amount.Value));
        string span = $"from {forecast.Start.Iso()} to {forecast.End.Iso()}";
        string ensemble = forecast.Members.Count > 1 ? $", as the mean of {forecast.Members.Count} members" : "";
        terminal.Out.WriteLine($"  gauge {gauge.Id}: a forecast of {total:0.#} mm of rain {span}{ensemble}");
    }

    /// <returns>What could not be read, or null.</returns>
    private string? ShowSchedule(Gauge gauge, byte[] payload)
    {
        try
        {
            if (gauge.IsRain)
            {
                ShowRainForecast(gauge, RainForecastPayload.Decode(gauge, payload, terminal.Clock.Now()));
                return null;
            }

            Reading[] points = SchedulePayload.Decode(gauge, settings.ReachesAt(gauge.Id), payload);
            terminal.Out.WriteLine($"  gauge {gauge.Id}: a schedule of {points.Length} points");
            return null;
        }
        catch (FormatException failure)
        {
            return failure.Message;
        }
    }
}
