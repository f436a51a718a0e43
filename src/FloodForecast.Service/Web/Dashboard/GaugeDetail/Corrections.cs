using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Notices;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Doubts;
using FloodForecast.Service.Storage.Journal;

namespace FloodForecast.Service.Web.Dashboard.GaugeDetail;

/// <summary>What operators have done to a gauge's record: its staff readings, and its bad periods.</summary>
/// <param name="CanConfirmSensor">Its last reading is doubted, and an operator may vouch for it.</param>
internal sealed record Corrections(
    Gauge Gauge,
    IReadOnlyList<StaffEntry> StaffReadings,
    IReadOnlyList<BadPeriod> BadPeriods,
    bool CanConfirmSensor
)
{
    private const int MostStaffReadings = 10;
    private const int MostBadPeriods = 5;

    /// <summary>The address under which the gauge's corrections are posted.</summary>
    public string ApiPath => $"api/v1/gauges/{Uri.EscapeDataString(Gauge.Id)}";

    /// <summary>Differs after each correction, and after one is undone.</summary>
    public string Version =>
        string.Join(
            ' ',
            [.. StaffReadings.Select(one => $"{one.Id}:{one.Withdrawn}"), .. BadPeriods.Select(one => $"{one}")]
        );

    /// <summary>What the operator's dialog asks for a staff reading.</summary>
    public string ReadingFields => $"{Gauge.Units.Quantity} time";

    public static Corrections Read(Database database, SiteSettings settings, Gauge gauge) =>
        new(
            gauge,
            database.StaffEntriesAt(gauge.Id, MostStaffReadings),
            [.. database.BadPeriodsAt(gauge.Id).Take(MostBadPeriods)],
            CanConfirmSensor: !gauge.IsRain && database.DoubtedLastReading(settings, gauge.Id) is not null
        );

    /// <summary>A staff reading's stage and time, in the gauge's own units and time.</summary>
    public string Describe(StaffEntry entry) =>
        $"{Gauge.Units.Height(entry.Reading.Value)} at {TimeText.Date(entry.Reading.Time, Gauge.Zone)}";

    /// <summary>When a period starts and ends, in the gauge's own time.</summary>
    public string SpanOf(BadPeriod period) =>
        $"from {TimeText.DateWithYear(period.From, Gauge.Zone)} to {TimeText.DateWithYear(period.To, Gauge.Zone)}";
}
