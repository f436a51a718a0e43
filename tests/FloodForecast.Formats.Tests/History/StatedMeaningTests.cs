using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.History;
using FloodForecast.Formats.History.Files;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Tests.History;

/// <summary>The units, zones, qualities and gap marks that a table states.</summary>
public sealed class StatedMeaningTests : HistoryTest
{
    [Theory]
    [InlineData("Water column[cmH2O]", 0.01)]
    [InlineData("Druck [mWS]", 1)]
    [InlineData("Stand (cm+NAP)", 0.01)]
    [InlineData("Stand in cm ü. A.", 0.01)]
    [InlineData("Stage (feet above datum)", Foot)]
    [InlineData("Stage (ft NAVD88)", Foot)]
    [InlineData("Level (cm) mean", 0.01)]
    [InlineData("Level_mm_Avg", 0.001)]
    [InlineData("Level/cm", 0.01)]
    [InlineData("Nivel (centímetros)", 0.01)]
    [InlineData("Уровень, см", 0.01)]
    [InlineData("水位（厘米）", 0.01)]
    [InlineData("水位(T.P.m)", 1)]
    [InlineData("Расход (л/с)", 0.001)]
    [InlineData("Flow (cubic feet per second)", CubicFoot)]
    [InlineData("Flow [ft3 s-1]", CubicFoot)]
    [InlineData("Flow (kcfs)", 1000 * CubicFoot)]
    [InlineData("Flow (Megalitres/Day)", 1000.0 / 86_400)]
    [InlineData("유량(㎥/s)", 1)]
    public void AHeadingsUnitIsReadInAnySpelling(string heading, double size)
    {
        Series series = Only($"time;{heading}\n2024-03-14 06:00;2\n");

        Assert.True(Units.IsKnown(series.Unit ?? ""), series.Unit);
        Assert.Equal(2 * size, series.Values[0].Value, tolerance: 1e-5);
    }

    [Theory]
    [InlineData("time,Level (fathoms)")]
    [InlineData("time,Alder [kPa]")]
    [InlineData("time,Level (m/s)")]
    [InlineData("time,level_psi")]
    [InlineData("Unit: shaku\ntime,level")]
    [InlineData("Stages in cm\nStages in ft\ntime,alder")]
    public void AUnitThatIsNoKnownLengthIsNeverTakenForMetres(string top) =>
        Assert.Contains(
            " is in '",
            Refusal(() => Only($"{top}\n2024-03-14 06:00,2\n").AsStage()),
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("time,Level (Alder)")]
    [InlineData("time,Level (corrected)")]
    [InlineData("time,Level (A)")]
    [InlineData("time,Alder (mill)")]
    [InlineData("time,sand_bar")]
    [InlineData("United Utilities\nHydrologic unit: 0313\ntime,level")]
    public void ARemarkIsNoUnit(string top) => Assert.Null(Only($"{top}\n2024-03-14 06:00,2\n").Unit);

    [Fact]
    public void TheUsersUnitSettlesAnUnknownOneAndSparesOtherQuantities()
    {
        Options = Options with { Unit = "cm" };

        Table table = Read("time,Level (zm),Temperature,Air [kPa]\n2024-03-14 06:00,200,7,101\n");

        Assert.Equal([2, 7, 101], table.Series.Select(series => series.Values[0].Value));
    }

    [Theory]
    [InlineData("LEVEL\nUNIT: cm\nTEMPERATURE\nUNIT: °C\ntime,LEVEL,TEMPERATURE\n2024-03-14 06:00,200,7")]
    [InlineData("A\n Unit\n  cm\n Offset\n  4 m\nB\n Unit\n  m\ntime,A,B\n2024-03-14 06:00,200,7")]
    [InlineData("Unit: cm\ntime,level,battery\n2024-03-14 06:00,200,7")]
    [InlineData("time,level,level_unit,flow,flow_unit\n2024-03-14 06:00,200,cm,7000,l/s")]
    [InlineData("time,level,temperature,Eenheid\n2024-03-14 06:00,200,7,cm")]
    public void EachColumnGetsItsOwnUnit(string text) =>
        Assert.Equal([2, 7], Read(text).Series.Select(series => series.Values[0].Value));

    [Theory]
    [InlineData("time,alder\n2020-03-01 23:45,150 cm\n2020-03-02 00:00,2.25 m\n")]
    [InlineData("time,alder,unit\n2020-03-01 23:45,150,cm\n2020-03-01 23:50,,\n2020-03-02 00:00,2.25,m\n")]
    public void AUnitMayChangeFromRowToRow(string text) =>
        AssertSeries(Assert.Single(Open(Scratch.Write("a.csv", text)).All), "alder", 1.5, 2.25);

    [Theory]
    [InlineData("98 cm", "1.3 m", "99")]
    [InlineData("98 cm", "99 cm", "3 m3/s")]
    public void AColumnWhoseUnitsCannotBeReconciledIsRefused(string first, string second, string third) =>
        Assert.NotNull(Only($"time,a\n2024-03-14,{first}\n2024-03-15,{second}\n2024-03-16,{third}\n").Fault);

    [Theory]
    [InlineData("# Time zone: Etc/GMT+5\ntime", -5)]
    [InlineData("Instrument number = UTC+1\ntime", 1)]
    [InlineData("# utc_offset: 5.5\ntime", 5.5)]
    [InlineData("Alle Zeiten in MEZ\ntime", 1)]
    [InlineData("Time zone: CST (UTC+8)\ntime", 8)]
    [InlineData("Time (MET/CET)", 1)]
    [InlineData("Time (CET/CEST)", 2)]
    [InlineData("Date/Time (GMT+05:30)", 5.5)]
    [InlineData("time_jst", 9)]
    [InlineData("WEST BRANCH\ntime", 0)]
    [InlineData("Exported at 09:00 CET\ntime", 0)]
    public void AStatedZoneIsUsed(string top, double hoursAhead) =>
        Assert.Equal(Noon - Duration.FromHours(hoursAhead), Only($"{top},a\n2024-07-14 12:00,2\n").Values[0].Time);

    [Theory]
    [InlineData("CST", "Asia/Shanghai", 8)]
    [InlineData("CST", "America/Chicago", -6)]
    [InlineData("CST", "America/New_York", -6)]
    [InlineData("IST", "Asia/Kolkata", 5.5)]
    [InlineData("IST", "Europe/Dublin", 1)]
    [InlineData("EST", "Australia/Sydney", 10)]
    public void TheGivenZoneSettlesAnAmbiguousAbbreviation(string written, string zone, double hoursAhead)
    {
        Options = Options with { Zone = Timestamp.Zone(zone) };

        Series series = Only($"time,a\n2024-07-14 12:00 {written},2\n");

        Assert.Equal(Noon - Duration.FromHours(hoursAhead), series.Values[0].Time);
    }

    [Fact]
    public void AnAmbiguousAbbreviationIsNeverReadInSilence()
    {
        Only("time,a\n2024-07-14 12:00 CST,2\n");

        Assert.Contains(Notes, note => note.Contains("'CST' has several meanings", StringComparison.Ordinal));
        Assert.Contains(
            "--time-zone",
            Refusal(() => Read("time,a\n2024-07-14 12:00 IST,2\n")),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "--time-zone",
            Refusal(() => Read("Time (IST),a\n2024-07-14 12:00,2\n")),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("time,a\n2024-07-14 12:00,2", 8)]
    [InlineData("time,a\n2024-07-14 12:00 CST,2", 8)]
    [InlineData("Time (CST),a\n2024-07-14 12:00,2", 8)]
    [InlineData("#SNAMEa|*|\n20240714120000 2", 8)]
    [InlineData("Time (UTC),a\n2024-07-14 12:00,2", 0)]
    [InlineData("time,a\n2024-07-14T12:00+01:00,2", 1)]
    public void AGaugesZoneAppliesWhereTheFileLeavesItOpen(string text, double hoursAhead)
    {
        Reading[]? stages = Open(Scratch.Write("a.csv", text)).StagesOf(GaugeIn("Asia/Shanghai"));

        Assert.Equal(Noon - Duration.FromHours(hoursAhead), Assert.Single(stages!).Time);
    }

    [Fact]
    public void TheUsersZoneComesBeforeAGauges()
    {
        Options = Options with { Zone = DateTimeZone.Utc };

        HistoryFiles files = Open(Scratch.Write("a.csv", "time,a\n2024-07-14 12:00,2"));

        Assert.Equal(Noon, files.StagesOf(GaugeIn("Asia/Shanghai"))![0].Time);
    }

    [Fact]
    public void AGaugesZoneTellsTheRepeatedHourApartAcrossJoinedFiles()
    {
        HistoryFiles files = Open(
            Scratch.Write(
                "1.csv",
                "time,a\n2024-10-27 02:00,1\n2024-10-27 02:30,2\n2024-10-27 02:00,3\n2024-10-27 03:00,4"
            ),
            Scratch.Write("2.csv", "time,a\n2024-10-27T04:00Z,5")
        );

        Reading[] stages = files.StagesOf(GaugeIn("Europe/Berlin"))!;

        Instant midnight = Instant.FromUtc(2024, 10, 27, 0, 0);
        Assert.Equal([0, 0.5, 1, 2, 4], stages.Select(stage => (stage.Time - midnight).TotalHours));
        Assert.Equal([1, 2, 3, 4, 5], stages.Select(stage => stage.Value));
        Assert.Equal(stages.Select(stage => stage.Time), files.Times);
    }

    [Theory]
    [InlineData("time,a,Quality Code", "Good", "Suspect")]
    [InlineData("time,a,Qualität", "geprüft", "unplausibel")]
    [InlineData("time,a,Status", "OK", "Sensor error")]
    [InlineData("time,a,valid", "true", "false")]
    [InlineData("# 1 = good, 3 = suspect\ntime,a,QC", "1", "3")]
    [InlineData("# *:暫定値 $:欠測\ntime,a,フラグ", "*", "$")]
    public void AValueOfBadQualityIsLeftOut(string top, string good, string bad) =>
        Assert.Equal([1], ValuesOf(Only($"{top}\n2024-03-14 06:00,1,{good}\n2024-03-14 07:00,7,{bad}\n")));

    [Fact]
    public void AQualityColumnSpeaksOnlyForTheValueThatItNames()
    {
        Table table = Read("time,level,flow,level_flag,flow_flag\n2024-03-14,1,2,bad,ok\n2024-03-15,3,4,ok,bad\n");

        Assert.Equal(
            [
                [3],
                [2],
            ],
            table.Series.Select(ValuesOf)
        );
    }

    [Theory]
    [InlineData("Quality", "130")]
    [InlineData("Flag", "false")]
    public void CodesThatAreNotUnderstoodAreSaidToBeUnused(string heading, string code)
    {
        Assert.Equal([1], ValuesOf(Only($"time,a,{heading}\n2024-03-14 06:00,1,{code}\n")));
        Assert.Contains(Notes, note => note.Contains($"'{code}' are not understood", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("", "999999999", true)]
    [InlineData("", "-283.14", true)]
    [InlineData("", "8888", true)]
    [InlineData("", "888", false)]
    [InlineData("# Missing value: -1\n", "-1.0", true)]
    [InlineData("# -5 = no data\n", "-5", true)]
    [InlineData("# Fehlwert: kaputt\n", "kaputt", true)]
    [InlineData("# Missing values: 12\n", "12", false)]
    public void AMarkForAGapIsLeftOut(string title, string cell, bool isGap) =>
        Assert.Equal(
            isGap ? 1 : 2,
            Only($"{title}time,flow\n2024-03-14,100\n2024-03-15,{cell}\n").AsDischarge().Length
        );

    [Fact]
    public void UnseenCharactersChangeNothing() =>
        AssertSeries(
            Only("station,time,m\nA B,2020-03-01 23:45,1.5\u200B\n\u200EA\u00A0B,2020-03-02\u00A000:00,2.25\n"),
            "A B",
            1.5,
            2.25
        );

    [Fact]
    public void ManyClashesInOneHourAreBlamedOnTheClocks()
    {
        IEnumerable<string> rows = Enumerable.Range(0, 12).Select(i => $"2024-10-27 02:{i % 6}0,{i}\n");

        Series series = Only($"time,a\n2024-10-27 01:50,1\n{string.Concat(rows)}");

        Assert.Contains("--time-zone", series.Fault, StringComparison.Ordinal);
    }

    private static Instant Noon => Instant.FromUtc(2024, 7, 14, 12, 0);

    private static Gauge GaugeIn(string zone) => new("a") { ClockZone = Timestamp.Zone(zone) };

    private static double[] ValuesOf(Series series) => [.. series.Values.Select(reading => reading.Value)];

    private Series Only(string text) => Assert.Single(Read(text).Series);
}
