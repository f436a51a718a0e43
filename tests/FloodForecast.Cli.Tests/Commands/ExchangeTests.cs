namespace FloodForecast.Cli.Tests.Commands;

/// <summary>History into a store, and out again.</summary>
public sealed class ExchangeTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly string _river;
    private readonly string _record;

    public ExchangeTests()
    {
        const string townWithHostileName = "town: { name: '=HYPERLINK(\"x\"), <b>', levels: { warning: 2.5 } }";
        _river = _scratch.Write("river.yaml", InventedRiver.Configuration().Replace("town: {}", townWithHostileName));
        _record = _scratch.Write("a.csv", InventedRiver.Csv(200));
    }

    [Fact]
    public async Task A_replay_from_the_store_equals_one_from_the_file()
    {
        Assert.Contains("added 801 of 801", (await Outcome.SuccessAsync($"import {_river} {_record}")).Out);
        Assert.Contains("added 0 of 801", (await Outcome.SuccessAsync($"import {_river} {_record}")).Out);

        Assert.Equal(
            (await Outcome.SuccessAsync($"replay {_river} {_record} --output -")).Out,
            (await Outcome.SuccessAsync($"replay {_river} store:{_river} --output -")).Out
        );
    }

    [Fact]
    public async Task A_preview_says_what_an_import_would_do_and_changes_nothing()
    {
        const string Table = "time,town_m,wind\n2020-01-01T00:00Z,9,1\n2021-01-01T00:00Z,2,1\n2999-01-01T00:00Z,2,1\n";
        string file = _scratch.Write("b.csv", Table);
        Assert.Contains("would add 801", (await Outcome.SuccessAsync($"import {_river} {_record} --preview")).Out);
        Assert.False(Directory.Exists(_scratch["data"]));
        await Outcome.SuccessAsync($"import {_river} {_record}");

        Outcome preview;
        using (new Service.Storage.Store(_scratch["data"]))
        {
            preview = await Outcome.SuccessAsync($"import {_river} {file} --preview");
        }

        Assert.Contains("would add 3 of 3 readings, of which 1 correct stored ones", preview.Out);
        Assert.Contains("dated in the future: 1", preview.Out);
        Assert.Contains("no gauge takes them: 'wind'", preview.Error);
        Assert.Contains("added 3 of 3", (await Outcome.SuccessAsync($"import {_river} {file}")).Out);
    }

    [Fact]
    public async Task An_import_is_listed_and_undone()
    {
        string file = _scratch.Write("b.csv", "time,town_m\n2020-01-01T00:00Z,9\n2021-01-01T00:00Z,2\n");
        await Outcome.SuccessAsync($"import {_river} {_record}");
        string before = (await Outcome.SuccessAsync($"export {_river}")).Out;
        Assert.Contains("This is import 2", (await Outcome.SuccessAsync($"import {_river} {file}")).Out);

        Assert.Contains("would remove 2", (await Outcome.SuccessAsync($"import {_river} --undo --preview")).Out);
        Assert.Contains("removed 2 readings, and 1", (await Outcome.SuccessAsync($"import {_river} --undo 2")).Out);

        Assert.Equal(before, (await Outcome.SuccessAsync($"export {_river}")).Out);
        Assert.Matches(
            "import 2, made at .*, undone at .*b.csv",
            (await Outcome.SuccessAsync($"import {_river} --list")).Out
        );
    }

    [Theory]
    [InlineData("csv", ",\"'=HYPERLINK(\"\"x\"\"), <b>\",")]
    [InlineData("pi-xml", "&lt;b&gt;")]
    public async Task An_export_keeps_text_as_text_and_reads_back_the_same(string format, string name)
    {
        await Outcome.SuccessAsync($"import {_river} {_record}");

        await Outcome.SuccessAsync($"export {_river} --format {format} --output {_scratch["out"]}");

        Assert.Contains(name, File.ReadAllText(_scratch["out"]));
        Assert.Equal(
            Plain.Table(File.ReadAllText(_record)).Column("town"),
            Plain.Table((await Outcome.SuccessAsync($"convert {_scratch["out"]} --series town")).Out).Column("value")
        );
    }

    [Fact]
    public async Task Convert_shows_what_was_understood()
    {
        const string table = """
            time;@town (ft)
            2020-01-01 01:00;1
            2020-01-01 02:00;2
            2020-01-01 03:00;2
            2020-01-01 07:00;10
            """;
        string path = _scratch.Write("b.csv", table);

        Outcome outcome = await Outcome.SuccessAsync($"convert {path} --time-zone Europe/Paris");

        Assert.Contains("unit: ft; zone: Europe/Paris", outcome.Error);
        Assert.Contains(
            "4 readings from 2020-01-01T00:00:00Z to 2020-01-01T06:00:00Z, every 1h; a gap of 4h",
            outcome.Error
        );
        Assert.EndsWith("'@town (ft),2020-01-01T06:00:00Z,3.048,m\n", outcome.Out.Replace("\"", ""));
    }

    [Fact]
    public async Task Feet_are_for_people_and_programs_keep_metres()
    {
        await Outcome.SuccessAsync($"replay {_river} {_record} --units feet --report {_scratch["a.html"]}");

        Assert.Matches(@"\d ft", File.ReadAllText(_scratch["a.html"]));
        Assert.DoesNotMatch(@"\d c?m\b", File.ReadAllText(_scratch["a.html"]));
        Assert.Equal(
            (await Outcome.SuccessAsync($"replay {_river} {_record} --json")).Out,
            (await Outcome.SuccessAsync($"replay {_river} {_record} --json --units feet")).Out
        );
    }

    public void Dispose() => _scratch.Dispose();
}
