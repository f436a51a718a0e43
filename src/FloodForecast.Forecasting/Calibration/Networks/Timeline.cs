using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Calibration.Networks;

/// <summary>The evenly spaced times at which all of a basin's series are compared, one to a row.</summary>
internal sealed class Timeline
{
    /// <summary>The step is doubled until the rows of all the gauges together are no more than this.</summary>
    private const int MostValues = 3_000_000;

    /// <summary>When no gauge reports, only this many days are kept, so years between floods cost nothing.</summary>
    private const int LongestPauseDays = 10;

    /// <summary>A gap is bridged if it is no longer than this many of the gauge's usual intervals.</summary>
    private const int IntervalsInGap = 4;

    private static readonly Duration ShortestStep = Duration.FromMinutes(5);
    private static readonly Duration AlwaysBridged = Duration.FromHours(3);
    private static readonly StepGrid Days = new(Duration.FromDays(1));

    /// <param name="records">Each has at least two readings.</param>
    public Timeline(IReadOnlyList<Reading[]> records)
    {
        long[] days = DaysToKeep(records);
        Duration[] intervals = [.. records.Select(record => record.UsualInterval()).Order()];
        Step = Duration.Max(ShortestStep, intervals[(intervals.Length - 1) / 2]);
        while (Duration.FromDays(days.Length) / Step * records.Count > MostValues)
        {
            Step *= 2;
        }

        Times = [.. days.SelectMany(TimesOfDay)];
    }

    public Duration Step { get; }

    public Instant[] Times { get; }

    public int Rows => Times.Length;

    public int RowsIn(Duration span) => (int)Math.Max(1, Math.Round(span / Step));

    /// <summary>A gauge's value in each row, or NaN in a gap.</summary>
    public double[] Sample(Reading[] readings)
    {
        Duration longestGap = Duration.Max(AlwaysBridged, readings.UsualInterval() * IntervalsInGap);
        return Array.ConvertAll(Times, time => readings.ValueAt(time, longestGap) ?? double.NaN);
    }

    /// <summary>The rain that fell in the step before each row, mm, or NaN where none of it was measured.</summary>
    public double[] Amounts(Reading[] rain)
    {
        RainInterval[] intervals = RainFilter.Intervals(rain);
        var amounts = new double[Rows];
        int first = 0;
        for (int row = 0; row < Rows; row++)
        {
            long from = (Times[row] - Step).ToUnixTimeMilliseconds();
            long to = Times[row].ToUnixTimeMilliseconds();
            while (first < intervals.Length && intervals[first].End <= from)
            {
                first++;
            }

            amounts[row] = first < intervals.Length && intervals[first].Start < to ? 0 : double.NaN;
            for (int i = first; i < intervals.Length && intervals[i].Start < to; i++)
            {
                amounts[row] += intervals[i].Within(from, to);
            }
        }

        return amounts;
    }

    private static long[] DaysToKeep(IReadOnlyList<Reading[]> records)
    {
        HashSet<long> reported = [.. records.SelectMany(record => record.Select(reading => Days.Floor(reading.Time)))];
        long last = reported.Max();
        IEnumerable<long> WithPause(long day) => Enumerable.Range(0, LongestPauseDays + 1).Select(later => day + later);
        return [.. reported.SelectMany(WithPause).Where(day => day <= last).Distinct().Order()];
    }

    private IEnumerable<Instant> TimesOfDay(long day)
    {
        var grid = new StepGrid(Step);
        for (long step = grid.Ceiling(Days.TimeOf(day)); step < grid.Ceiling(Days.TimeOf(day + 1)); step++)
        {
            yield return grid.TimeOf(step);
        }
    }
}
