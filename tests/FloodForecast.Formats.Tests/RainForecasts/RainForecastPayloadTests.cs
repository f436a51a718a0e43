using System.Text;
using CsCheck;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.RainForecasts;

namespace FloodForecast.Formats.Tests.RainForecasts;

public sealed class RainForecastPayloadTests
{
    private const string Header = "issued,time,rain_mm\n";
    private const string FirstRow = "2026-03-01T06:00Z,2026-03-01T07:00Z,1\n";

    private const string EnsembleJson = """
        {"issued": "2026-03-01T06:00Z", "points": [
          {"time": "2026-03-01T08:00Z", "rain_mm": [2.5, 4]}, {"time": "2026-03-01T07:00Z", "rain_mm": [0, 1]}]}
        """;

    private const string EnsembleCsv = """
        Gauge;Member;Issued;Time;Rain_mm;note
        ridge;a;2026-03-01T06:00Z;2026-03-01T07:00Z;9
        ridge;a;2026-03-01T06:00Z;2026-03-01T08:00Z;9
        hill;a;2026-03-01T06:00Z;2026-03-01T07:00Z;0
        hill;b;2026-03-01T07:00+01:00;2026-03-01T07:00Z;1;"wet; windy"

        hill;a;2026-03-01T06:00Z;2026-03-01T08:00Z;2,5
        hill;b;2026-03-01T06:00Z;2026-03-01T08:00Z;4
        hill;a;2026-03-01T00:00Z;2026-03-01T01:00Z;7
        hill;a;2026-03-01T00:00Z;2026-03-01T02:00Z;7
        """;

    private static readonly Instant Six = Instant.FromUtc(2026, 3, 1, 6, 0);
    private static readonly Instant Now = Six + Duration.FromMinutes(20);

    [Theory]
    [InlineData(EnsembleJson)]
    [InlineData(EnsembleCsv)]
    public void Either_format_gives_the_gauges_newest_issue(string text)
    {
        RainForecast forecast = Decode(text);

        Assert.Equal((Six, Now, Six), (forecast.Issued, forecast.Arrived, forecast.Start));
        Assert.Equal([new Reading(At(1), 0), new Reading(At(2), 2.5)], forecast.Members[0]);
        Assert.Equal([new Reading(At(1), 1), new Reading(At(2), 4)], forecast.Members[1]);
    }

    [Theory]
    [InlineData("", "it is empty")]
    [InlineData("time,rain_mm\n", "must name the columns 'issued', 'time' and 'rain_mm'")]
    [InlineData(Header, "no forecast for gauge hill")]
    [InlineData(Header + "2026-03-01T06:00Z,2026-03-01T07:00Z,n/a\n" + FirstRow, "line 2: 'n/a' is not a number")]
    [InlineData(Header + FirstRow + "\r\n2026-03-01T06:00Z,soon,1\n", "line 4: 'soon' is not a time")]
    [InlineData(Header + FirstRow, "needs a 'start'")]
    [InlineData(Header + FirstRow + FirstRow, "gives 2026-03-01T07:00:00Z twice")]
    [InlineData(Header + FirstRow + "2026-03-01T06:00Z,2026-03-01T08:00Z,-1", "line 3: -1 mm is outside 0 to")]
    [InlineData(Header + FirstRow + "2026-03-01T06:00Z,2026-03-01T08:00Z,NaN", "line 3: 'NaN' is not a number")]
    [InlineData(Header + FirstRow + "2026-03-01T06:00Z,2026-03-01T08:00Z,", "line 3: it has no 'rain_mm'")]
    [InlineData(Header + FirstRow + "2026-03-01T06:00Z,2026-03-01T08:00Z,2,5", "line 3: it has 4 cells")]
    [InlineData(Header + FirstRow + "2026-03-01T06:00Z,2026-03-01T08:00Z,999", "more than ever falls")]
    [InlineData(Header + FirstRow + "2026-03-01T06:00Z,2026-04-01T08:00Z,1", "The limit is a day")]
    [InlineData(Header + "2026-03-01T07:00,2026-03-01T08:00,1\n2026-03-01T07:00,2026-03-01T09:00,1", "in the future")]
    [InlineData("""{"points": []}""", "needs 'issued'")]
    [InlineData("""{"issued": "2026-03-01", "points": []}""", "has no rain in it")]
    [InlineData("""[{"time": "2026-03-01", "rain_mm": 1}]""", "needs \"points\"")]
    [InlineData(
        """{"issued": "2026-03-01", "points": [{"time": "2026-03-01", "rain_mm": null}]}""",
        "must be a number"
    )]
    [InlineData("""{"issued": "2026-03-01", "points": [{"time": """, "not valid JSON")]
    public void A_bad_forecast_is_refused_with_its_cause(string text, string cause) =>
        Assert.Contains(cause, Refusal(text), StringComparison.Ordinal);

    [Fact]
    public void A_ragged_or_huge_ensemble_is_refused()
    {
        string tooMany = $"[{string.Join(',', new int[101])}]";

        Assert.Contains("times differ", Refusal(EnsembleJson.Replace("[0, 1]", "0")), StringComparison.Ordinal);
        Assert.Contains("at most 100", Refusal(EnsembleJson.Replace("[0, 1]", tooMany)), StringComparison.Ordinal);
        Assert.Contains("the limit is", Refusal(EnsembleJson + new string(' ', 5 << 20)), StringComparison.Ordinal);
    }

    [Fact]
    public void Damaged_text_is_read_or_refused_and_never_throws_anything_else() =>
        Gen.Select(
                Gen.Bool.Select(isJson => isJson ? EnsembleJson : EnsembleCsv),
                Gen.Int[0, 135],
                Gen.Int[0, 9],
                Gen.Char["\"\n\0;,:[]{}\\9e-"].Array[0, 3]
            )
            .Check(cases: 2000, drawn =>
            {
                (string text, int at, int removed, char[] inserted) = drawn;
                Exception? failure = Record.Exception(() =>
                    Decode(text.Remove(at, removed).Insert(at, new string(inserted)))
                );
                Assert.True(failure is null or FormatException, $"{failure}");
            });

    [Fact]
    public void What_is_written_is_read_back_the_same() =>
        Gen.Select(Gen.Double[0, 50].Array[1, 5], Gen.Int[1, 3], Gen.Int[1, 999_999])
            .Check(cases: 50, drawn =>
            {
                Reading[] member = [.. drawn.Item1.Select((amount, i) => Reading.Rounded(At((i * i) + 1), amount))];
                Instant arrived = Six + Duration.FromMilliseconds(drawn.Item3);
                var written = new RainForecast(arrived, At(-2), [.. Enumerable.Repeat(member, drawn.Item2)])
                {
                    Issued = Six,
                };
                using var csv = new StringWriter();
                csv.WriteLine(RainForecastCsv.Header);
                RainForecastCsv.Write(csv, "hill", written);

                using var text = new StringReader(csv.ToString());
                RainForecast read = Assert.Single(RainForecastCsv.Read(text)).Forecast;

                Assert.Equal(written, read with { Members = written.Members });
                Assert.Equal(written.Members, read.Members);
            });

    private static Instant At(double hours) => Six + Duration.FromHours(hours);

    private static RainForecast Decode(string text) =>
        RainForecastPayload.Decode(Gauge.OfRain("hill"), Encoding.UTF8.GetBytes(text), Now);

    private static string Refusal(string text) => Assert.Throws<FormatException>(() => Decode(text)).Message;
}
