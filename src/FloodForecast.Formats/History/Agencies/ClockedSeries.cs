using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Agencies;

/// <summary>A series whose values come oldest first, with times that may be local ones.</summary>
/// <param name="zone">The zone of times that carry none.</param>
/// <param name="isZoneAssumed">
/// Whether neither the file nor the user gave it, so that a gauge's own may replace it.
/// </param>
internal sealed class ClockedSeries(SeriesBuilder series, DateTimeZone zone, bool isZoneAssumed)
{
    private readonly LocalClock _clock = new(zone, isNewestFirst: false) { IsZoneAssumed = isZoneAssumed };

    /// <summary>Whether any time had no offset, so that the zone was used.</summary>
    public bool HasLocalTimes { get; private set; }

    /// <exception cref="FormatException">The time cannot be read, or the clocks skipped it.</exception>
    public void Add(string time, string value, int line, bool isRejected = false) =>
        Add(Timestamp.Parse(time), value, line, isRejected);

    /// <exception cref="FormatException">The clocks skipped that time.</exception>
    public void Add(Timestamp time, string value, int line, bool isRejected = false)
    {
        HasLocalTimes |= time.Offset is null;
        series.Add(_clock.Resolve(time), value, line, isRejected);
    }

    public Series Build()
    {
        series.Zone = HasLocalTimes ? zone.Id : SeriesBuilder.ZoneAsWritten;
        series.Clock = _clock;
        return series.Build();
    }
}
