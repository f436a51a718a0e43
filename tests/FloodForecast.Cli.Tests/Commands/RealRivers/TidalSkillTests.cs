using FloodForecast.Forecasting.Calibration.Tides;
using FloodForecast.Forecasting.Readings;
using static FloodForecast.Cli.Tests.Commands.RealRivers.ScoredForecast;

namespace FloodForecast.Cli.Tests.Commands.RealRivers;

public class TidalSkillTests
{
    private const string Town = "taehwa_stage_m";

    private static readonly int[] DaysInPieces = [4, 8, 12, 20, 60, 120, 10_000];

    /// <summary>
    /// A year to calibrate on and a year to score keep it quick. The second has a typhoon's flood.
    /// </summary>
    [Fact]
    public async Task At_a_tidal_town_it_beats_the_published_skill_and_its_band_is_honest()
    {
        (int Hours, double Skill)[] published = [(1, 0.716), (3, 0.878), (6, 0.877)];
        string record = Needs.River("taehwa");
        using var scratch = new Scratch();
        string river = scratch["river.yaml"];
        string output = scratch["out.csv"];

        Outcome calibrated = await Outcome.SuccessAsync(
            $"calibrate {record} --upstream guyeong_stage_m --upstream samho_stage_m --below sea_stage_m "
                + $"--downstream {Town} --from 2018-01-01 --until 2019-01-01 --horizon 6h --output {river}"
        );
        await Outcome.SuccessAsync($"replay {river} {record} --from 2019-01-01 --until 2020-01-01 --output {output}");

        Dictionary<long, double> observed = ReadingsOf(RiverRecord.Read("taehwa"), Town)
            .ToDictionary(reading => reading.Time.ToUnixTimeSeconds(), reading => reading.Value);
        ILookup<long, ScoredForecast> byLead = ReplayedRow
            .LinesOf(output)
            .Select(ReplayedRow.Parse)
            .Where(row => observed.ContainsKey(row.Issued) && observed.ContainsKey(row.Target))
            .ToLookup(row => (row.Target - row.Issued) / UnixTime.Hour, row => Of(row, observed));
        TestContext.Current.TestOutputHelper?.WriteLine(string.Join(' ', byLead.Select(lead => $"{Skill(lead):F3}")));
        Assert.Contains("found a tide", calibrated.Out + calibrated.Error);
        Assert.All(published, best => Assert.InRange(Skill(byLead[best.Hours]), best.Skill, 1));
        Assert.All(published, best => Assert.InRange(Coverage(byLead[best.Hours]), 0.85, 0.95));
    }

    /// <summary>Each record is searched whole, and in pieces as short as a new gauge's.</summary>
    [Theory]
    [InlineData("chattahoochee-buford-roswell")]
    [InlineData("piracicaba-guilman-timoteo", Explicit = true)]
    [InlineData("rhine-bonn-duesseldorf", Explicit = true)]
    [InlineData("rhine-philippsburg-mainz", Explicit = true)]
    [InlineData("garonne-cazeres-toulouse", Explicit = true)]
    [InlineData("wear-wittonpark-chesterlestreet")]
    [InlineData("acre-xapuri-riobranco", Explicit = true)]
    public void No_tide_is_found_inland_even_below_a_dam(string river)
    {
        RiverRecord record = RiverRecord.Read(river);

        IEnumerable<string> found =
            from gauge in record.Gauges
            let readings = ReadingsOf(record, gauge)
            from days in DaysInPieces
            from piece in readings.GroupBy(reading => (reading.Time - readings[0].Time).Days / days)
            where TideSearch.In([.. piece]) is not null
            select $"{gauge}, {days} days from {piece.First().Time}";

        Assert.Empty(found);
    }

    private static Reading[] ReadingsOf(RiverRecord record, string gauge)
    {
        int column = Array.IndexOf(record.Gauges, gauge);
        IEnumerable<RiverRecord.Row> rows = record.Rows.Where(row => row.Stages[column] is not null);
        return [.. rows.Select(row => new Reading(Instant.FromUnixTimeSeconds(row.Time), row.Stages[column]!.Value))];
    }
}
