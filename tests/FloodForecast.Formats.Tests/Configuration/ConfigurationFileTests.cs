using System.Text;
using CsCheck;
using FloodForecast.Forecasting;
using FloodForecast.Formats.Configuration;
using FloodForecast.Formats.Settings;

namespace FloodForecast.Formats.Tests.Configuration;

public class ConfigurationFileTests
{
    private static readonly string Examples = Path.Combine(Needs.Repository, "config");

    [Fact]
    public void Every_mistake_is_reported_at_once_with_its_line()
    {
        string[] mistakes = RiverYaml.Mistakes(
            """
            gauges:
              upper: { topic: gauges/a# }
              town:
                levles: { warning: 4.5 }
                unit: cm
                datum: 12
              town: {}
            reaches:
              upper-town:
                upstream: [uper]
                downstream: town
                horizon: 50m
                method: vmps
                channel: { length: 40, slope: 4, maning: 0.04, bottom_width: 50 }
            influxdb: { url: "localhost:8086", org: a, bucket: b, token: "${UNSET}" }
            """
        );

        string[] firstSix =
        [
            "river.yaml:2: gauge 'upper' topic: 'gauges/a#' is not a topic. "
                + "A '+' stands for one whole level, and a '#' for all the last ones.",
            "river.yaml:4: gauge 'town': unknown key 'levles'. Did you mean 'levels'?",
            "river.yaml:6: gauge 'town' datum: this gauge reports in cm, so say whether '12' is 12cm or 12m.",
            "river.yaml:7: gauges: 'town' is given twice, first on line 3.",
            "river.yaml:10: reach 'upper-town' names gauge 'uper', which is not defined. Did you mean 'upper'?",
            "river.yaml:12: reach 'upper-town' horizon: "
                + "50m must be a whole number of 15m steps, and at most 1000 of them.",
        ];
        Assert.Equal(firstSix, mistakes[..6]);
        Assert.Equal([13, 14, 14, 14, 15, 15], mistakes[6..].Select(LineOf));
    }

    [Theory]
    [InlineData("version: 3\nnovelty: true", "river.yaml:1: this file has version 3, and this release reads up to 2")]
    [InlineData("", "'gauges' is missing")]
    [InlineData("gauges:\n\ta: {}", "Indent with spaces")]
    public void A_mistake_in_the_whole_file_names_its_cause(string text, string message) =>
        Assert.Contains(message, RiverYaml.OnlyMistake(text));

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    public void A_byte_order_mark_CRLF_and_UTF_16_do_no_harm(string encoding)
    {
        using var scratch = new Scratch();
        File.WriteAllText(scratch["a.yaml"], "gauges:\r\n  a:\r\n    name: Köln\r\n", Encoding.GetEncoding(encoding));

        SiteSettings settings = new ConfigurationFile(scratch["a.yaml"]).Load();

        Assert.Equal("Köln", settings.Gauges[0].Name);
    }

    [Fact]
    public void A_legacy_code_page_is_refused_rather_than_garbled()
    {
        using var scratch = new Scratch();
        File.WriteAllText(scratch["a.yaml"], "gauges:\n  a: { name: Köln }", Encoding.Latin1);

        InputException refusal = Assert.Throws<InputException>(new ConfigurationFile(scratch["a.yaml"]).Load);

        Assert.Contains("a.yaml:2: this line is not UTF-8", refusal.Message);
    }

    [Fact]
    public void Spaces_pasted_from_a_web_page_are_spaces() =>
        Assert.Equal("x", RiverYaml.Parse("gauges:\n\u00A0\u00A0a:\u00A0{ name: x }").Gauges[0].Name);

    [Fact]
    public void The_daemon_can_be_found_despite_a_mistake()
    {
        List<string> forgiven = [];
        ConfigurationFile file = RiverYaml.File with { Forgive = forgiven.Add };

        SiteSettings settings = file.Parse("http: { listen: '127.0.0.1:9' }\ngauges:\n  a: { levles: 1 }");

        Assert.Equal(9, settings.Http.Listen.Port);
        Assert.Contains("levles", Assert.Single(forgiven));
    }

    [Fact]
    public void The_examples_load()
    {
        string[] examples = Directory.GetFiles(Examples, "*.yaml");
        static SiteSettings Load(string path) =>
            new ConfigurationFile(path) { Environment = _ => "set-for-the-test" }.Load();

        Assert.NotEmpty(examples);
        Assert.All(examples, path => Assert.NotEmpty(Load(path).Reaches));
    }

    [Fact]
    public void A_damaged_file_gives_settings_or_a_mistake_with_a_line()
    {
        string example = File.ReadAllText(Path.Combine(Examples, "surveyed.yaml"));
        Gen<(int, char)> typo = Gen.Select(Gen.Int[0, example.Length - 1], Gen.Char["{}[]:,-&*!|>'\"#\n\t 09ae."]);

        typo.Array[1, 4].Check(400, typos => AssertReadOrRefusedWithLine(WithTypos(example, typos)));
    }

    private static int LineOf(string mistake) => int.Parse(mistake.Split(':')[1], null);

    private static string WithTypos(string text, (int Index, char Letter)[] typos)
    {
        char[] letters = text.ToCharArray();
        foreach ((int index, char letter) in typos)
        {
            letters[index] = letter;
        }

        return new string(letters);
    }

    private static void AssertReadOrRefusedWithLine(string text)
    {
        ConfigurationFile file = RiverYaml.File with { NeedsSecrets = false };
        Exception? failure = Record.Exception(() => file.Parse(text));
        if (failure is not null)
        {
            Assert.True(failure is InputException, failure.ToString());
            Assert.Matches(@"^river\.yaml:\d+: ", failure.Message);
        }
    }
}
