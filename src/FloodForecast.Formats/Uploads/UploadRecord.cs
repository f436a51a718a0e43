using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Telemetry;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Uploads;

/// <summary>One gauge's readings in an uploaded file, oldest first.</summary>
/// <param name="Zone">
/// The zone that its times were read in. Null if the file gave its own, or the gauge has none.
/// </param>
internal sealed record UploadRecord(Gauge Gauge, FlaggedReading[] Readings, DateTimeZone? Zone)
{
    /// <summary>
    /// The second instant that each time may mean, in the hour that comes twice. A file that runs through both passes
    /// has told them apart itself. A shorter one cannot, and leaves that to <see cref="RepeatedHour"/>.
    /// </summary>
    public Dictionary<Instant, Instant> SecondPasses()
    {
        Dictionary<Instant, Instant> secondPasses = [];
        if (Zone is null)
        {
            return secondPasses;
        }

        foreach (Instant time in Readings.Select(flagged => flagged.Reading.Time))
        {
            Passes passes = new Timestamp(time.InZone(Zone).LocalDateTime, Offset: null).PassesIn(Zone);
            if (time != passes.First)
            {
                return [];
            }

            if (passes.IsRepeated)
            {
                secondPasses[time] = passes.Second;
            }
        }

        return secondPasses;
    }
}
