using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Alerts;

/// <summary>A gauge's last confirmed reading.</summary>
/// <param name="RiseEachHour">Over about the last hour, m, if it has readings that far back.</param>
internal sealed record Sighting(Instant Time, double Stage, double? RiseEachHour)
{
    /// <summary>Enough for an hour of a gauge that reports every minute.</summary>
    public const int ReadingsNeeded = 80;

    /// <param name="recent">The last readings, in order of time.</param>
    public static Sighting? Of(ReadOnlySpan<Reading> recent, double jumpLimit)
    {
        Reading[] sure = Confirmed(recent, jumpLimit);
        if (sure is not [_, .., var last])
        {
            return null;
        }

        Reading before = sure[Math.Max(0, sure.IndexAt(last.Time - Duration.FromHours(1)))];
        double hours = (last.Time - before.Time).TotalHours;
        return new Sighting(last.Time, last.Value, hours >= 0.5 ? (last.Value - before.Value) / hours : null);
    }

    /// <summary>The readings that are no spikes, as far as can be told by the last of them.</summary>
    public static Reading[] Confirmed(ReadOnlySpan<Reading> readings, double jumpLimit)
    {
        var filter = new JumpFilter(jumpLimit);
        List<Reading> sure = new(readings.Length);
        foreach (Reading reading in readings)
        {
            (Reading? earlier, Reading? present, bool disownsFirst) = filter.Offer(reading);
            sure.RemoveRange(0, disownsFirst ? 1 : 0);
            if (earlier is not null)
            {
                sure.Add(earlier.Value);
            }

            if (present is not null)
            {
                sure.Add(present.Value);
            }
        }

        return filter.IsSure ? [.. sure] : [];
    }
}
