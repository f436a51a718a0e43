using System.Globalization;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Service.Storage.Doubts;
using FloodForecast.Service.Storage.Journal;
using FloodForecast.Service.Web.Dashboard.Layout;

namespace FloodForecast.Service.Web.Dashboard.GaugeDetail;

/// <summary>A height that the river has reached before.</summary>
/// <param name="Stage">Above the gauge's present zero, m.</param>
/// <param name="When">As in "6 Jul 2026".</param>
/// <param name="Time">When it was or, for the highest of a calibration, the end of that record.</param>
internal sealed record PastCrest(double Stage, string When, Instant Time);

/// <summary>Finds the highest floods in a gauge's stored record, and in the record that it was calibrated on.</summary>
internal sealed class PastCrests(PageSource source, Gauge gauge)
{
    private const int MostCrests = 5;

    /// <summary>Bounds the work where a record is one long flood, or is full of spikes.</summary>
    private const int MostDaysRead = 200;

    /// <summary>A day this near to a higher one belongs to the same flood.</summary>
    private static readonly Duration SameFlood = Duration.FromDays(3);

    /// <summary>The quality tests judge a reading by those around it.</summary>
    private static readonly Duration Margin = Duration.FromHours(12);

    private static readonly Duration Day = Duration.FromDays(1);

    /// <summary>The highest first.</summary>
    public List<PastCrest> Read()
    {
        List<PastCrest> crests = [.. Stored().Take(MostCrests).Select(Dated)];
        PastCrest? calibrated = HighestInCalibration();
        if (calibrated is not null && !crests.Exists(crest => IsSameHeight(crest, calibrated)))
        {
            crests.Add(calibrated);
        }

        return [.. crests.OrderByDescending(crest => crest.Stage)];
    }

    private bool IsSameHeight(PastCrest one, PastCrest other) =>
        gauge.Units.Height(one.Stage) == gauge.Units.Height(other.Stage);

    private PastCrest Dated(Reading crest) =>
        new(
            crest.Value,
            crest.Time.InZone(gauge.Zone).Date.ToString("d MMM uuuu", CultureInfo.InvariantCulture),
            crest.Time
        );

    private PastCrest? HighestInCalibration()
    {
        Reach? reach = source.Settings.ReachTo(gauge.Id);
        if (reach?.Model is not { } model)
        {
            return null;
        }

        int first = model.From.InZone(gauge.Zone).Year;
        int last = model.Until.InZone(gauge.Zone).Year;
        string years = first == last ? $"{first}" : $"{first} to {last}";
        double stage = model.Range.Highest - reach.HeightOfZero(gauge, source.Now);
        return new PastCrest(stage, $"calibration, {years}", model.Until);
    }

    /// <summary>One reading for each flood, the highest first. The last day's may not have crested yet.</summary>
    private IEnumerable<Reading> Stored()
    {
        List<Instant> higher = [];
        foreach (Reading high in BelievedDailyHighs())
        {
            bool isOwnFlood = higher.TrueForAll(time => time < high.Time - SameFlood || time > high.Time + SameFlood);
            higher.Add(high.Time);
            if (isOwnFlood && high.Time < source.Now - Day)
            {
                yield return high;
            }
        }
    }

    /// <summary>
    /// Each day's highest believed reading, the highest first. A day is read only once its highest row is the highest
    /// left, and it then waits its turn at the height that passed the tests.
    /// </summary>
    private IEnumerable<Reading> BelievedDailyHighs()
    {
        List<DoubtedSpell> spells = source.Database.DoubtedSpells(source.Settings, gauge.Id, Instant.MinValue);
        var days = new PriorityQueue<(Instant Start, Reading? Believed), double>();
        foreach ((Instant start, double stage) in source.Database.HighestEachDay(gauge.Id))
        {
            days.Enqueue((start, null), -AbovePresentZero(new Reading(start, stage)).Value);
        }

        int daysRead = 0;
        while (daysRead < MostDaysRead && days.TryDequeue(out var day, out _))
        {
            if (day.Believed is { } believed)
            {
                yield return believed;
                continue;
            }

            daysRead++;
            if (HighestBelieved(day.Start, spells) is { } high)
            {
                days.Enqueue((day.Start, high), -high.Value);
            }
        }
    }

    private Reading? HighestBelieved(Instant start, List<DoubtedSpell> spells)
    {
        Instant end = start + Day;
        GaugeLimits limits = source.Settings.LimitsOf(gauge);
        Reading[] passed = source.Database.PassedReadings(gauge.Id, limits, start - Margin, end + Margin);
        Reading[] believed = Array.FindAll(passed, reading =>
            reading.Time >= start && reading.Time < end && spells.DoubtOf(reading) is null
        );
        return believed.Length == 0 ? null : believed.Select(AbovePresentZero).MaxBy(reading => reading.Value);
    }

    private Reading AbovePresentZero(Reading reading) =>
        reading with
        {
            Value = reading.Value + gauge.Datum.At(reading.Time) - gauge.Datum.At(source.Now),
        };
}
