using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Tests.Text;

public sealed class SharedReadingTests
{
    [Theory]
    [InlineData("1,25", 1.25, null)]
    [InlineData("1.250", 1.25, null)]
    [InlineData("2750 mm", 2750, "mm")]
    [InlineData("−0,5\u00A0m ü. A.", -0.5, "m")]
    [InlineData("\u200B1 234,5 l/s", 1234.5, "l/s")]
    public void ANumberMayHaveAUnitAndEitherDecimalMark(string text, double value, string? unit) =>
        Assert.Equal(new WrittenNumber(value, unit), WrittenNumber.Read(text));

    [Theory]
    [InlineData("1,250", "may group thousands")]
    [InlineData("3 furlongs", "'furlongs' is not a known unit")]
    [InlineData("high", "is not a number")]
    public void ANumberThatCouldBeMisreadIsRefused(string text, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<FormatException>(() => WrittenNumber.Read(text)).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("unavailable")]
    [InlineData("LÜCKE")]
    [InlineData("欠測")]
    [InlineData("#-1")]
    public void AWordForNoValueIsNoNumber(string text) => Assert.Null(WrittenNumber.Read(text));

    [Theory]
    [InlineData(999_999_999, true)]
    [InlineData(-28316.818359, true)]
    [InlineData(28316.818359, false)]
    [InlineData(-304_799.7, true)]
    [InlineData(9999, false)]
    public void SomeNumbersAreAlwaysMarks(double number, bool isGap) => Assert.Equal(isGap, GapMarks.IsGap(number));

    [Theory]
    [InlineData("Suspect", "Bad")]
    [InlineData("BadNotConnected", "Bad")]
    [InlineData("nicht plausibel", "Bad")]
    [InlineData("false", "Bad")]
    [InlineData("No error", "Usable")]
    [InlineData("Normale waarde", "Usable")]
    [InlineData("130", "Unknown")]
    public void AQualityIsJudgedByItsWords(string text, string quality) =>
        Assert.Equal(quality, QualityCodes.Judge(text).ToString());

    [Theory]
    [InlineData("202603140615")]
    [InlineData("20260314061500")]
    [InlineData("1773468900")]
    [InlineData("1773468900000")]
    [InlineData("06:15:00 14.03.2026")]
    [InlineData("2026年3月14日 6時15分")]
    [InlineData("\u200E2026-03-14\u00A006:15")]
    public void ALoneTimeMayBeInAnyForm(string text)
    {
        Instant expected = Instant.FromUtc(2026, 3, 14, 6, 15);

        Assert.Equal(expected, Timestamp.ParseOrCount(text, now: expected + Duration.FromDays(9)).In(DateTimeZone.Utc));
    }
}
