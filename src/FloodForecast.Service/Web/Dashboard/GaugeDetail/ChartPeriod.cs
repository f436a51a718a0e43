namespace FloodForecast.Service.Web.Dashboard.GaugeDetail;

/// <summary>How much of the past a gauge's charts show, as chosen by <c>?period=</c>.</summary>
/// <param name="Past">Null leaves it to <see cref="ChartWindow"/>, which suits it to the forecast.</param>
internal sealed record ChartPeriod(string Key, string Name, Duration? Past)
{
    public static readonly ChartPeriod Latest = new("latest", "Latest", null);

    public static readonly IReadOnlyList<ChartPeriod> All =
    [
        Latest,
        new("week", "Week", Duration.FromDays(7)),
        new("month", "Month", Duration.FromDays(30)),
        new("year", "Year", Duration.FromDays(365)),
    ];

    /// <summary>Too long to show single forecasts, or to be read again at each of the page's refreshes.</summary>
    public bool IsLong => Past > Duration.FromDays(7);

    /// <summary>Null if there is no such period.</summary>
    public static ChartPeriod? Named(string? key) =>
        string.IsNullOrEmpty(key) ? Latest : All.FirstOrDefault(period => period.Key == key);
}
