using FloodForecast.EndToEnd.Tests.Rigging;

namespace FloodForecast.EndToEnd.Tests;

/// <summary>Runs the manual's commands as they are written.</summary>
public class ManualTests
{
    [Fact]
    public async Task The_READMEs_readings_give_a_forecast()
    {
        Needs.Program("mosquitto_pub");
        Needs.Program("curl");
        using var site = new Site();
        site.Files.Write("river.yaml", Read("config/river.yaml").Replace(":1883", $":{site.MqttPort}").Replace("127.0.0.1:8080", new Uri(site.Url).Authority));
        await site.StartAsync();
        string script = Blocks("README.md").Single(block => block.StartsWith("mosquitto_pub", StringComparison.Ordinal))
            .Replace("mosquitto_pub", $"mosquitto_pub -h 127.0.0.1 -p {site.MqttPort}").Replace("http://127.0.0.1:8080", site.Url);

        Assert.Contains("\"issued\":\"2026-01-01T00:00:00Z\"", await ShellAsync(site.Files, script));
    }

    [Fact]
    public async Task The_guide_leads_from_two_files_to_a_valid_configuration()
    {
        using var scratch = new Scratch();
        scratch.Write("upper.csv", InventedRiver.Csv(700, ("upper", InventedRiver.Upper)));
        scratch.Write("town.csv", InventedRiver.Csv(700, ("town", InventedRiver.Town)));

        string output = await ShellAsync(scratch, string.Concat([.. Blocks("docs/guide.md"), .. Blocks("docs/commands.md")]));

        Assert.Contains("river.yaml is valid.", output);
        Assert.Contains("time,stage_m,discharge_m3s", output);
    }

    private static string Read(string page) => File.ReadAllText(Path.Combine(Needs.Repository, page));

    private static IEnumerable<string> Blocks(string page) =>
        Read(page).Split("```").Where(part => part.StartsWith("sh\n", StringComparison.Ordinal)).Select(part => part[3..]);

    private static Task<string> ShellAsync(Scratch folder, string script) => new Child(
        Needs.Program("bash"), ["-ec", $"cd \"$0\"; floodforecast() {{ dotnet \"$TOOL\" \"$@\"; }}\n{script}", folder.Folder], ("TOOL", Child.ToolPath), ("no_proxy", "*")).SucceedAsync();
}
