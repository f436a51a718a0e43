using static FloodForecast.Formats.Tests.History.RoundTrips.InventedGauge;

namespace FloodForecast.Formats.Tests.History.RoundTrips;

/// <summary>Writes random records in each layout of a text table. Every file states its own unit and zone.</summary>
internal sealed class TableWriter(Habits habits, RecordSource records)
{
    private readonly TimeStyle _timeStyle = habits.OneOf(Enum.GetValues<TimeStyle>());

    private enum TimeStyle
    {
        OneColumn,
        WithOffset,
        ClockApart,
        ClockWithNoColon,
        ClockFirst,
    }

    private string Unit => habits.Length.Name;

    private string[] ZoneTitle => [$"# Time zone: {habits.Clock.Name}"];

    private string[] TimeHeadings =>
        _timeStyle is TimeStyle.ClockApart or TimeStyle.ClockWithNoColon ? ["Date", "Time"] : ["Timestamp"];

    public InventedFile ColumnForEachGauge()
    {
        InventedGauge[] gauges = records.InStep();
        List<string[]> rows = [ZoneTitle, [.. TimeHeadings, .. gauges.Select(gauge => $"{gauge.Name} ({Unit})")]];
        foreach ((Entry first, Entry second) in gauges[0].Entries.Zip(gauges[1].Entries))
        {
            rows.Add([.. TimeCells(first), habits.Cell(first), habits.Cell(second)]);
        }

        return new InventedFile(habits.Save(rows), gauges);
    }

    public InventedFile ColumnOfNames()
    {
        InventedGauge[] gauges = records.OutOfStep(habits.OneOf(State.Missing, State.Suspect));
        string names = habits.OneOf("station", "entity_id", "Sitio", "logger");
        string quality = habits.OneOf("Quality Code", "quality", "Flag");
        var entries = gauges.SelectMany(gauge => gauge.Entries, (gauge, entry) => (gauge.Name, Entry: entry));
        List<string[]> rows = [ZoneTitle, [names, .. TimeHeadings, "Value", "Unit", quality]];
        foreach ((string name, Entry entry) in habits.Perhaps() ? entries : entries.OrderBy(one => one.Entry.Time))
        {
            rows.Add([name, .. TimeCells(entry), habits.Cell(entry), Unit, QualityOf(entry)]);
        }

        return new InventedFile(habits.Save(rows), gauges);
    }

    public InventedFile TablesOneAboveAnother()
    {
        InventedGauge[] gauges = records.OutOfStep();
        List<string[]> rows = [ZoneTitle];
        foreach (InventedGauge gauge in gauges)
        {
            rows.Add([$"Station: {gauge.Name}"]);
            rows.Add([.. TimeHeadings, $"Stage ({Unit})"]);
            rows.AddRange(gauge.Entries.Select(TimeAndValue));
            rows.Add([]);
        }

        return new InventedFile(habits.Save(rows), gauges);
    }

    public InventedFile TablesSideBySide()
    {
        InventedGauge[] gauges = records.OutOfStep();
        List<string[]> rows =
        [
            ZoneTitle,
            [.. gauges.SelectMany(gauge => TimeHeadings.Append($"{gauge.Name} [{Unit}]"))],
        ];
        foreach ((Entry first, Entry second) in gauges[0].Entries.Zip(gauges[1].Entries))
        {
            rows.Add([.. TimeAndValue(first), .. TimeAndValue(second)]);
        }

        return new InventedFile(habits.Save(rows), gauges);
    }

    public InventedFile ColumnForEachHour()
    {
        int firstHour = habits.OneOf(0, 1);
        InventedGauge gauge = records.WholeDays(firstHour);
        IEnumerable<string> hours = Enumerable.Range(firstHour, 24).Select(hour => $"{hour:00}:00");
        List<string[]> rows = [.. TitlesOf(gauge), ["Date", .. hours]];
        foreach (Entry[] day in gauge.Entries.Chunk(24))
        {
            rows.Add([habits.Date(day[0].Time), .. day.Select(habits.Cell)]);
        }

        return new InventedFile(habits.Save(rows), [gauge]);
    }

    public InventedFile ColumnForEachDay()
    {
        const int LongestMonth = 31;
        InventedGauge gauge = records.WholeMonths();
        string prefix = habits.OneOf("Day", "LEVEL", "");
        IEnumerable<string> days = Enumerable.Range(1, LongestMonth).Select(day => $"{prefix}{day}");
        List<string[]> rows = [.. TitlesOf(gauge), ["Year", "Month", .. days]];
        foreach (IGrouping<string, Entry> month in gauge.Entries.GroupBy(entry => habits.Local(entry.Time, "yyyy M")))
        {
            IEnumerable<string> blanks = Enumerable.Repeat("", LongestMonth - month.Count());
            rows.Add([.. month.Key.Split(' '), .. month.Select(habits.Cell), .. blanks]);
        }

        return new InventedFile(habits.Save(rows), [gauge]);
    }

    private static string QualityOf(Entry entry) => entry.State == State.Suspect ? "Suspect" : "Good";

    private string[][] TitlesOf(InventedGauge gauge) =>
        [
            [$"Station: {gauge.Name}"],
            [$"Unit: {Unit}"],
            ZoneTitle,
        ];

    private string[] TimeAndValue(Entry entry) => [.. TimeCells(entry), habits.Cell(entry)];

    private string[] TimeCells(Entry entry) =>
        _timeStyle switch
        {
            TimeStyle.WithOffset => [habits.WithOffset(entry.Time)],
            TimeStyle.ClockApart => [habits.Date(entry.Time), habits.Local(entry.Time, "HH:mm:ss")],
            TimeStyle.ClockWithNoColon => [habits.Date(entry.Time), habits.Local(entry.Time, "HHmm")],
            TimeStyle.ClockFirst => [$"{habits.Local(entry.Time, "HH:mm:ss")} {habits.Date(entry.Time)}"],
            _ => [habits.DateAndClock(entry.Time)],
        };
}
