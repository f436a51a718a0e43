using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using FloodForecast.EndToEnd.Tests.Rigging;

namespace FloodForecast.EndToEnd.Tests;

/// <summary>Runs the manual's commands as they are written.</summary>
public class ManualTests
{
    private const string BrokersPage = "docs/brokers.md";

    /// <summary>The pages whose shell blocks make one script. A page may use the files of those before it.</summary>
    private static readonly string[] PagesWithCommands =
    [
        "docs/guide.md",
        "docs/commands.md",
        "docs/drill.md",
        "docs/routing.md",
        "docs/discharge.md",
        "docs/files.md",
    ];

    [Fact]
    public async Task The_READMEs_readings_give_a_forecast()
    {
        Needs.Program("mosquitto_pub");
        Needs.Program("curl");
        using var site = new Site();
        string configuration = Read("config/river.yaml")
            .Replace(":1883", $":{site.MqttPort}")
            .Replace("127.0.0.1:8080", new Uri(site.Url).Authority);
        site.Files.Write("river.yaml", configuration);
        await site.StartAsync();
        string script = Blocks("README.md", "sh")
            .Single(block => block.StartsWith("mosquitto_pub", StringComparison.Ordinal))
            .Replace("mosquitto_pub", $"mosquitto_pub -h 127.0.0.1 -p {site.MqttPort}")
            .Replace("http://127.0.0.1:8080", site.Url);

        string output = await RunScriptAsync(site.Files, script);

        Assert.Contains("\"issued\":\"2026-01-01T00:00:00Z\"", output);
    }

    [Fact]
    public async Task The_guide_leads_from_two_files_to_a_valid_configuration()
    {
        using var scratch = new Scratch();
        scratch.Write("upper.csv", InventedRiver.Csv(700, ("upper", InventedRiver.Upper)));
        scratch.Write("town.csv", InventedRiver.Csv(700, ("town", InventedRiver.Town)));
        string script = string.Concat(PagesWithCommands.SelectMany(page => Blocks(page, "sh")));

        string output = await RunScriptAsync(scratch, script);

        Assert.Contains("river.yaml is valid.", output);
        Assert.Contains("time,stage_m,discharge_m3s", output);
    }

    [Theory]
    [InlineData("csv", "a forecast of 6.9 mm of rain from 2026-03-01T06:00:00Z")]
    [InlineData("json", "as the mean of 3 members")]
    public async Task The_example_rain_forecast_is_read_as_its_page_says(string format, string expected)
    {
        const string Page = "docs/rain.md";
        using var scratch = new Scratch();
        scratch.Write("rain.yaml", Blocks(Page, "yaml").Last());
        scratch.Write("message", OnlyBlock(Page, format));

        string output = await RunScriptAsync(
            scratch,
            "floodforecast listen rain.yaml --file message --topic weather/hill"
        );

        Assert.Contains(expected, output);
    }

    [Fact]
    public async Task The_file_that_states_its_own_meaning_is_read_as_its_page_says()
    {
        const string Page = "docs/values.md";
        using var scratch = new Scratch();
        scratch.Write("level.csv", OnlyBlock(Page, "csv"));

        string output = await RunScriptAsync(scratch, "LC_ALL=tr_TR.UTF-8 floodforecast convert level.csv");

        Assert.Contains(OnlyBlock(Page, "text"), output);
    }

    [Theory]
    [InlineData("C")]
    [InlineData("de_DE.UTF-8")]
    [InlineData("tr_TR.UTF-8")]
    public async Task The_example_file_is_read_as_its_page_says(string locale)
    {
        const string Page = "docs/files.md";
        using var scratch = new Scratch();
        scratch.Write("pegel.csv", OnlyBlock(Page, "csv"));
        string script = $"LC_ALL={locale} floodforecast convert pegel.csv --time-zone Europe/Berlin";

        string output = await RunScriptAsync(scratch, script);

        Assert.Contains(OnlyBlock(Page, "text"), output);
    }

    [Theory]
    [InlineData("C")]
    [InlineData("de_DE.UTF-8")]
    [InlineData("tr_TR.UTF-8")]
    public async Task The_example_message_is_read_as_its_page_says(string locale)
    {
        const string Page = "docs/telemetry.md";
        using var scratch = new Scratch();
        scratch.Write("loggers.yaml", OnlyBlock(Page, "yaml"));
        string script = $"export LC_ALL={locale}\n{OnlyBlock(Page, "sh")}";

        string output = await RunScriptAsync(scratch, script);

        string[] promisedLines = OnlyBlock(Page, "text").Split('\n');
        Assert.All(promisedLines, line => Assert.Contains(line, output));
    }

    [Theory]
    [InlineData("docs/routing.md")]
    [InlineData("docs/cap.md")]
    [InlineData("docs/messages.md")]
    [InlineData("docs/sources.md")]
    public async Task The_whole_configurations_on_a_page_are_valid(string page)
    {
        using var scratch = new Scratch();
        foreach (string block in Blocks(page, "yaml"))
        {
            string configuration = scratch.Write("a.yaml", block);

            string output = await Child.RunToolAsync("check", configuration);

            Assert.Contains("is valid", output);
        }
    }

    [Fact]
    public async Task The_gauges_with_discharge_alone_are_understood_as_the_page_says()
    {
        using var scratch = new Scratch();
        string configuration = scratch.Write("a.yaml", Blocks("docs/discharge.md", "yaml").First());

        string output = await Child.RunToolAsync("check", configuration);

        Assert.Contains("on topic gauges/town/discharge; warning at 250 m³/s", output);
    }

    [Fact]
    public async Task The_configuration_for_each_broker_is_valid()
    {
        using var scratch = new Scratch();
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        DateTimeOffset now = TimeProvider.System.GetUtcNow();
        var request = new CertificateRequest("CN=daemon", key, HashAlgorithmName.SHA256);
        using X509Certificate2 certificate = request.CreateSelfSigned(now.AddDays(-1), now.AddYears(1));
        scratch.Write("daemon.pem", certificate.ExportCertificatePem());
        scratch.Write("daemon.key", key.ExportPkcs8PrivateKeyPem());
        string[] blocks = [.. Blocks(BrokersPage, "yaml")];

        Assert.Equal(4, blocks.Length);
        foreach (string block in blocks)
        {
            scratch.Write("a.yaml", block);
            Assert.Contains("is valid", await RunScriptAsync(scratch, "BROKER_PASSWORD=x floodforecast check a.yaml"));
        }
    }

    [Fact]
    public async Task With_the_rules_for_Mosquitto_a_logger_raises_a_warning_that_is_published()
    {
        const string Password = "a-password";
        using var files = new Scratch();
        files.Write("rules", OnlyBlock(BrokersPage, "acl"));
        string passwords = files.Write("passwords", $"floodforecast:{Password}\ntown:{Password}\n");
        await new Child(Needs.Program("mosquitto_passwd"), ["-U", passwords]).SucceedAsync();
        string settings = OnlyBlock(BrokersPage, "conf")
            .Replace("listener 1883", "")
            .Replace("/etc/mosquitto", files.Folder);
        using Server broker = await Server.MosquittoAsync(settings);
        using var site = new Site(broker);
        string configuration = Blocks(BrokersPage, "yaml").First().Replace(":1883", $":{broker.Port}");
        site.Files.Write("river.yaml", $"{configuration}http: {{ listen: '127.0.0.1:{site.HttpPort}' }}");
        await site.StartAsync(("BROKER_PASSWORD", Password));

        Instant now = Instant.FromDateTimeOffset(TimeProvider.System.GetUtcNow());
        await site.MosquittoPub(Message.ConfirmedReading("town", now, 5), "-u", "town", "-P", Password).SucceedAsync();

        string[] login = ["-u", "floodforecast", "-P", Password];
        Child subscriber = site.MosquittoSub([.. login, "-t", "floodforecast/gauges/town/alert", "-C", "1"]);
        Assert.Contains("\"level\":\"warning\"", await subscriber.SucceedAsync());
    }

    private static string Read(string page) => File.ReadAllText(Path.Combine(Needs.Repository, page));

    /// <summary>The text of each fenced code block of one language, in the page's order.</summary>
    private static IEnumerable<string> Blocks(string page, string language)
    {
        string firstLine = $"{language}\n";
        return Read(page)
            .Split("```")
            .Where(part => part.StartsWith(firstLine, StringComparison.Ordinal))
            .Select(part => part[firstLine.Length..]);
    }

    private static string OnlyBlock(string page, string language) => Assert.Single(Blocks(page, language));

    /// <summary>
    /// Runs a script in a folder, with the built tool as <c>floodforecast</c>. Every command must succeed.
    /// </summary>
    /// <returns>Both streams, in the order in which a terminal would show them.</returns>
    private static Task<string> RunScriptAsync(Scratch folder, string script)
    {
        const string Preamble = """
            exec 2>&1
            cd "$FOLDER"
            floodforecast() { dotnet "$TOOL" "$@"; }
            """;
        var shell = new Child(
            Needs.Program("bash"),
            ["-ec", $"{Preamble}\n{script}"],
            ("FOLDER", folder.Folder),
            ("TOOL", Child.ToolPath),
            ("no_proxy", "*")
        );
        return shell.SucceedAsync();
    }
}
