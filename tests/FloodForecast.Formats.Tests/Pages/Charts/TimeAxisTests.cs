using FloodForecast.Formats.Pages.Charts;

namespace FloodForecast.Formats.Tests.Pages.Charts;

public class TimeAxisTests
{
    [Theory]
    [InlineData(1, "2025, UTC", "20 Nov|06:00|12:00|18:00|21 Nov")]
    [InlineData(120, "2025 to 2026, UTC", "Dec|2026|Feb|Mar")]
    [InlineData(365, "2025 to 2026, UTC", "2026|Mar|May|Jul|Sep|Nov")]
    [InlineData(3650, "2025 to 2035, UTC", "2026|2028|2030|2032|2034")]
    public void An_axis_names_its_years_and_a_long_one_ticks_at_the_starts_of_months(
        int days,
        string title,
        string ticks
    )
    {
        Instant from = Instant.FromUtc(2025, 11, 20, 0, 0);

        Axis axis = TimeAxis.Between(from, from + Duration.FromDays(days), DateTimeZone.Utc);

        Assert.Equal(title, axis.Title);
        Assert.Equal(ticks, string.Join('|', axis.Ticks.Select(tick => tick.Label)));
    }
}
