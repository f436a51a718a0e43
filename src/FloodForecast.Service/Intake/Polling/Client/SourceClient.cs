using System.Collections.Concurrent;
using System.Text.Json;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Sources;
using FloodForecast.Service.Connections;

namespace FloodForecast.Service.Intake.Polling.Client;

/// <summary>
/// Asks providers for stations, readings and rain forecasts, for the daemon and for commands. Every failure is a
/// <see cref="SourceException"/>.
/// </summary>
/// <param name="settings">By each provider's key. One that is left out is used as it is.</param>
internal sealed class SourceClient(IReadOnlyDictionary<string, SourceSettings> settings, TimeProvider clock)
    : IDisposable
{
    private readonly HttpMessageInvoker _http = new(new OutgoingHttp(TlsSettings.Default, unpacks: true));
    private readonly ConcurrentDictionary<string, WebService> _services = [];

    public Patience Patience { get; init; } = new();

    /// <summary>By <see cref="Station.Service"/>. A client that takes another's place is given the same ones.</summary>
    public ConcurrentDictionary<string, RequestBudget> Budgets { get; init; } = [];

    /// <summary>Where budgets are kept through a restart. Null if they are not.</summary>
    public string? DataFolder { get; init; }

    /// <summary>Is told of each request, with the name of its service.</summary>
    public Action<string>? OnRequest { get; init; }

    /// <summary>
    /// Cuts a span into those that one request may ask for, oldest first. Each starts where the last ends.
    /// </summary>
    public static IEnumerable<(Instant From, Instant Until)> Spans(
        StationProvider provider,
        Instant from,
        Instant until
    )
    {
        for (Instant start = from; start < until; start += provider.LongestSpan)
        {
            yield return (start, Instant.Min(start + provider.LongestSpan, until));
        }
    }

    public SourceSettings SettingsOf(Provider provider) => settings.GetValueOrDefault(provider.Key) ?? new();

    public Task<StationDescription> DescribeAsync(Station station, CancellationToken stop) =>
        ExplainedAsync(() => station.Provider.DescribeAsync(WebOf(station), station, stop));

    /// <summary>Lists the series of stations of one service, no more of them than its provider takes at once.</summary>
    public Task<IReadOnlyList<StationSeries>> ListSeriesAsync(
        IReadOnlyList<Station> stations,
        CancellationToken stop
    ) => ExplainedAsync(() => stations[0].Provider.ListSeriesAsync(WebOf(stations[0]), stations, stop));

    /// <summary>Finds the series to read for one measure of a station.</summary>
    public async Task<StationSeries> FindSeriesAsync(Station station, Measure measure, CancellationToken stop) =>
        StationSeries.Pick(await ListSeriesAsync([station], stop), station, measure);

    /// <summary>Reads one series over a span of any length, both of whose ends count.</summary>
    public async Task<SeriesReadings> ReadAsync(
        StationSeries series,
        Instant from,
        Instant until,
        CancellationToken stop
    )
    {
        SeriesReadings[] found = await ReadAsync([series], from, until, stop);
        return found[0];
    }

    /// <summary>The same for series of one service and one measure, no more than its provider takes at once.</summary>
    public async Task<SeriesReadings[]> ReadAsync(
        IReadOnlyList<StationSeries> series,
        Instant from,
        Instant until,
        CancellationToken stop
    )
    {
        Station first = series[0].Station;
        var whole = new ReadingsQuery(series, from, until);

        // Not every service reads a fraction of a second.
        from = Instant.FromUnixTimeSeconds(from.ToUnixTimeSeconds());
        until = Instant.FromUnixTimeSeconds(until.ToUnixTimeSeconds());
        foreach ((Instant start, Instant end) in Spans(first.Provider, from, until))
        {
            ReadingsQuery part = whole.Part(start, end);
            await ExplainedAsync(async () =>
            {
                await first.Provider.ReadAsync(WebOf(first), part, stop);
                return part;
            });
        }

        return [.. series.Select(whole.Found)];
    }

    /// <param name="earlier">The last reply that held a forecast for this position, if there is one.</param>
    /// <returns>The reply, and its forecast. That is null if nothing has changed.</returns>
    public Task<(SourceReply Reply, RainForecast? Forecast)> ForecastRainAsync(
        RainForecastProvider provider,
        (double Latitude, double Longitude) position,
        SourceReply? earlier,
        CancellationToken stop
    ) =>
        ExplainedAsync(async () =>
        {
            SourceRequest request = provider.RequestFor(position, SettingsOf(provider)) with { Earlier = earlier };
            SourceReply reply = await WebOf(provider, provider.Key).GetAsync(request, stop);
            return (reply, reply.IsUnchanged ? null : provider.Read(reply, clock.Now()));
        });

    public void Dispose() => _http.Dispose();

    private static async Task<T> ExplainedAsync<T>(Func<Task<T>> ask)
    {
        try
        {
            return await ask();
        }
        catch (JsonException)
        {
            throw new SourceException("its reply is not JSON, or is cut short") { IsOutage = true };
        }
        catch (Exception failure) when (IsWrongShape(failure))
        {
            throw new SourceException($"its reply could not be read: {failure.Cause()}");
        }
    }

    private static bool IsWrongShape(Exception failure) =>
        failure
            is FormatException
                or InputException
                or InvalidOperationException
                or KeyNotFoundException
                or IndexOutOfRangeException
                or ArgumentException
                or OverflowException;

    private WebService WebOf(Station station) => WebOf(station.Provider, station.Service);

    private WebService WebOf(Provider provider, string service) =>
        _services.GetOrAdd(service, _ => new WebService(
            provider,
            SettingsOf(provider),
            _http,
            BudgetOf(service),
            Patience,
            clock
        )
        {
            OnRequest = () => OnRequest?.Invoke(service),
            Others = other => WebOf(other, other.Key),
        });

    private RequestBudget BudgetOf(string service) =>
        Budgets.GetOrAdd(service, _ => new RequestBudget(clock, FileOf(service)));

    private BudgetFile? FileOf(string service) => DataFolder is null ? null : new BudgetFile(DataFolder, service);
}
