namespace FloodForecast.Formats.Tests.History.RoundTrips;

/// <summary>Invents the records that a layout can hold.</summary>
internal sealed class RecordSource(Habits habits, Random random)
{
    /// <summary>Some have only dates that either order can read, and one runs into a new year.</summary>
    private static readonly LocalDate[] FirstDays = [new(2024, 3, 4), new(2024, 3, 14), new(2023, 12, 31)];

    private readonly LocalDate _firstDay = habits.OneOf(FirstDays);

    /// <summary>Two gauges that read at the same times.</summary>
    public InventedGauge[] InStep(InventedGauge.State flaw = InventedGauge.State.Missing) => Pair(Duration.Zero, flaw);

    /// <summary>Two gauges, of which the second may read a little later, or only after the first has stopped.</summary>
    public InventedGauge[] OutOfStep(InventedGauge.State flaw = InventedGauge.State.Missing) =>
        Pair(Duration.FromMinutes(habits.OneOf(0, 5, 24 * 60)), flaw);

    /// <summary>One gauge, at each hour of three days.</summary>
    public InventedGauge WholeDays(int firstHour)
    {
        Instant start = Midnight(_firstDay) + Duration.FromHours(firstHour);
        return Invent(Times(start, Duration.FromHours(1), 3 * 24));
    }

    /// <summary>One gauge, on each day of three months.</summary>
    public InventedGauge WholeMonths()
    {
        LocalDate first = _firstDay.With(DateAdjusters.StartOfMonth);
        int days = Period.DaysBetween(first, first.PlusMonths(3));
        return Invent(Times(Midnight(first), Duration.FromDays(1), days));
    }

    private static IEnumerable<Instant> Times(Instant start, Duration step, int count) =>
        Enumerable.Range(0, count).Select(i => start + (step * i));

    private InventedGauge Invent(IEnumerable<Instant> times) =>
        InventedGauge.Of(habits.Words.FirstName, times, InventedGauge.State.Missing, random);

    private InventedGauge[] Pair(Duration lag, InventedGauge.State flaw)
    {
        Instant start = Midnight(_firstDay) + Duration.FromHours(random.Next(24));
        Duration step = Duration.FromMinutes(habits.OneOf(10, 15, 60));
        int count = random.Next(4, 24);
        return
        [
            InventedGauge.Of(habits.Words.FirstName, Times(start, step, count), flaw, random),
            InventedGauge.Of(habits.Words.SecondName, Times(start + lag, step, count), flaw, random),
        ];
    }

    private Instant Midnight(LocalDate day) =>
        day.AtMidnight().WithOffset(Offset.FromHours(habits.Clock.Hours)).ToInstant();
}
