using FloodForecast.Cli.Commands.Calibrating;
using FloodForecast.Forecasting.Calibration.Networks;
using FloodForecast.Formats.History;
using FloodForecast.Formats.History.Files;

namespace FloodForecast.Cli.Tests.Commands.RealRivers;

public sealed class RealBasinTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData("wangsuk", "bupyeong>naegok naegok>jingwan")]
    [InlineData("garonne-cazeres-toulouse", "tributary>downstream upstream>downstream")]
    [InlineData("rhine-philippsburg-mainz", "tributary2>downstream tributary>downstream upstream>downstream")]
    public void The_true_order_is_found_with_the_columns_renamed_and_reversed(string river, string links)
    {
        string[][] rows = [.. File.ReadLines(Needs.River(river)).Select(line => line.Split(','))];
        string[] places = [.. rows[0][1..].Select(name => name.Split('_')[0]).Distinct()];
        string Disguised(string place) => $"s{places.Length - Array.IndexOf(places, place)}";
        string Renamed(string name) => Disguised(name.Split('_')[0]) + name[name.IndexOf('_')..];
        rows[0] = [rows[0][0], .. rows[0][1..].Select(Renamed)];
        IEnumerable<string> lines = rows.Select(row => string.Join(',', row.Skip(1).Reverse().Prepend(row[0])));
        _scratch.Write("all.csv", string.Join('\n', lines));

        BasinMap map = MapOf(Path.Combine(_scratch.Folder, "all.csv"));

        string Named(string id) => places.Single(place => Disguised(place) == id);
        IEnumerable<MappedGauge> linked = map.Gauges.Where(gauge => gauge.Outlet is not null);
        IEnumerable<string> found = linked.Select(gauge => $"{Named(gauge.Id)}>{Named(gauge.Outlet!.To)}");
        Assert.Equal(links, string.Join(' ', found.Order(StringComparer.Ordinal)));
        Assert.All(map.Gauges, gauge => Assert.Null(gauge.Below));
    }

    public void Dispose() => _scratch.Dispose();

    private BasinMap MapOf(string path)
    {
        var files = new HistoryFiles([HistoryFile.Read(path, new HistoryOptions(_ => { }))], note: _ => { });
        var target = new CalibrationTarget(Path.Combine(_scratch.Folder, "basin.yaml"), units: null);
        var records = new BasinRecords(files, target, (Instant.MinValue, Instant.MaxValue));
        return new BasinPlan(records, target, links: []).Map;
    }
}
