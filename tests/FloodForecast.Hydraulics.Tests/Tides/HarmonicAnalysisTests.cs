using FloodForecast.Hydraulics.Tides;

namespace FloodForecast.Hydraulics.Tests.Tides;

public class HarmonicAnalysisTests
{
    private const double Start = 450_000;
    private const double Day = 24;
    private const double Year = 366 * Day;

    /// <summary>
    /// A mixed tide. Its lesser waves are the shares of their neighbours that they are in the open ocean.
    /// </summary>
    private static readonly HarmonicTide Sea = new(
        mean: 3,
        [
            new("M2", 1, 40),
            new("S2", 0.3, 80),
            new("K2", 0.082, 80),
            new("N2", 0.19, 40),
            new("K1", 0.6, 200),
            new("P1", 0.2, 200),
            new("O1", 0.4, 170),
            new("M4", 0.05, 300),
        ]
    );

    [Fact]
    public void A_year_shows_every_constituent_and_holds_ten_years_on()
    {
        FittedTide fit = HarmonicAnalysis.OfLevels(Record(Sea.LevelAt, Year));

        Assert.Equal(49, fit.Tide.Harmonics.Count);
        Assert.Empty(fit.Aliased.Concat(fit.Inferred).Concat(fit.Unresolved));
        Assert.InRange(LargestError(fit.Tide, Start + (10 * Year)), 0, 0.005);
    }

    [Fact]
    public void A_month_infers_the_waves_that_it_cannot_tell_apart_and_so_holds_in_another_season()
    {
        FittedTide fit = HarmonicAnalysis.OfLevels(Record(Sea.LevelAt, 30 * Day));

        Assert.Equal(["K2", "NU2", "P1", "T2"], fit.Inferred.Order());
        Assert.Contains("S1", fit.Unresolved);
        Assert.InRange(LargestError(fit.Tide, Start + (100 * Day)), 0, 0.12);
    }

    [Fact]
    public void Changes_give_the_tide_under_a_drifting_river()
    {
        double River(double hours) => Sea.LevelAt(hours) + (2 * Math.Sin(hours / 100)) + ((hours - Start) / 2000);

        FittedTide fit = HarmonicAnalysis.OfChanges(LevelChange.AllOf(Record(River, Year)));

        Assert.InRange(LargestError(new HarmonicTide(Sea.Mean, fit.Tide.Harmonics), Start + Year), 0, 0.02);
    }

    [Theory]
    [InlineData(3, "S4 S6", "M2 S2 K1 O1 M4")]
    [InlineData(6, "S2", "M2 K1 O1")]
    [InlineData(24, "S2 S1 P1", "M2 O1")]
    public void Waves_that_the_readings_alias_are_named_and_left_out(double everyHours, string aliased, string kept)
    {
        FittedTide fit = HarmonicAnalysis.OfLevels(Record(Sea.LevelAt, Year, everyHours));

        string[] fitted = [.. fit.Tide.Harmonics.Select(wave => wave.Name)];
        Assert.All(aliased.Split(' '), name => Assert.Contains(name, fit.Aliased));
        Assert.All(kept.Split(' '), name => Assert.Contains(name, fitted));
        Assert.Empty(fitted.Intersect(fit.Aliased));
        Assert.Equal(1, fit.Tide.Harmonics[0].Amplitude, 0.02);
    }

    [Fact]
    public void Filling_a_span_gives_the_same_levels_and_allocates_nothing()
    {
        var levels = new double[64];
        Sea.Fill(Start, stepHours: 1, levels);
        long before = GC.GetAllocatedBytesForCurrentThread();

        Sea.Fill(Start, stepHours: 3, levels);
        double last = Sea.LevelAt(Start + (63 * 3));

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.Equal(last, levels[^1], 0.001);
    }

    [Theory]
    [InlineData(8, 1)]
    [InlineData(16, 0.25)]
    [InlineData(40, 3)]
    [InlineData(200, 1)]
    public void A_tide_is_found_and_a_dams_or_a_thaws_day_is_not(double days, double everyHours)
    {
        var random = new Random(1);
        double[] sizes = [.. Enumerable.Range(0, (int)days + 2).Select(_ => random.NextDouble())];
        double Today(double hours) => sizes[(int)((hours - Start) / Day)];
        double Dam(double hours) => hours % Day is (> 6 and < 10) or (> 17 and < 21) ? 2 * Today(hours) : 0;
        double Thaw(double hours) => Today(hours) * Math.Pow(Math.Sin(Math.PI * hours / Day), 2);
        bool Finds(Func<double, double> level) =>
            TideDetector.FindsTideIn(LevelChange.AllOf(Record(level, days * Day, everyHours)));

        Assert.True(Finds(hours => Sea.LevelAt(hours) + Thaw(hours)));
        Assert.False(Finds(Dam));
        Assert.False(Finds(Thaw));
        Assert.False(Finds(_ => random.NextDouble()));
        Assert.False(Finds(_ => 1));
    }

    private static TideSample[] Record(Func<double, double> level, double hours, double everyHours = 1) =>
        [
            .. Enumerable
                .Range(0, (int)(hours / everyHours) + 1)
                .Select(i => Start + (i * everyHours))
                .Select(time => new TideSample(time, Math.Round(level(time), 3))),
        ];

    /// <summary>Over a fortnight, m.</summary>
    private static double LargestError(HarmonicTide tide, double from) =>
        Enumerable.Range(0, 15 * 24).Max(hour => Math.Abs(tide.LevelAt(from + hour) - Sea.LevelAt(from + hour)));
}
