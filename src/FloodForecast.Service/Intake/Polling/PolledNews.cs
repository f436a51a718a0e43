using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Sources;

namespace FloodForecast.Service.Intake.Polling;

/// <summary>What a poll has found that the journal does not already hold. It is pure.</summary>
/// <param name="Readings">New readings, and revisions, in order of time.</param>
/// <param name="Retracted">The times of stored readings that the service no longer stands by.</param>
internal sealed record PolledNews(FlaggedReading[] Readings, Instant[] Retracted)
{
    /// <summary>No rain gauge's amount or running total is as large as this, mm.</summary>
    private const double ImpossibleRain = 1e7;

    /// <param name="stored">The journal's rows from one time until another, in the order that they came.</param>
    public static PolledNews Of(
        Gauge gauge,
        SeriesReadings found,
        Instant from,
        Instant until,
        List<FlaggedReading> stored
    )
    {
        Dictionary<(Instant Time, bool IsUsable), Reading> known = [];
        foreach (FlaggedReading row in stored)
        {
            known[KeyOf(row)] = row.Reading;
        }

        FlaggedReading[] fetched =
        [
            .. found.Readings.Where(one => one.Time >= from && one.Time <= until).Select(one => Screened(gauge, one)),
        ];
        IEnumerable<Instant> impossible = fetched.Where(one => !one.Flag.IsUsable()).Select(one => one.Reading.Time);
        return new PolledNews(
            [.. fetched.Where(one => !known.TryGetValue(KeyOf(one), out Reading same) || same != one.Reading)],
            [.. found.Unfit.Concat(impossible).Where(time => known.ContainsKey((time, IsUsable: true)))]
        );
    }

    /// <summary>Turns a value in SI into a reading as the journal holds it.</summary>
    public static FlaggedReading Screened(Gauge gauge, Reading value)
    {
        (Reading reading, bool isPossible) = gauge.Measures switch
        {
            Measure.Rain => (InOwnForm(gauge, value), value.Value is >= 0 and < ImpossibleRain),
            Measure.Discharge => (
                EquivalentStage.OfReported(value.Time, value.Value),
                EquivalentStage.IsPossible(value.Value)
            ),
            _ => (value, ReadingScreen.IsPossibleStage(value.Value)),
        };
        return new FlaggedReading(reading, isPossible ? ReadingFlag.Ok : ReadingFlag.Range);
    }

    /// <summary>A file seldom says that its rain is a running total, so the gauge's <c>reports</c> may.</summary>
    private static Reading InOwnForm(Gauge gauge, Reading rain) =>
        rain.Form == RainForm.Amount ? rain with { Form = gauge.Sensor.RainForm } : rain;

    private static (Instant Time, bool IsUsable) KeyOf(FlaggedReading row) => (row.Reading.Time, row.Flag.IsUsable());
}
