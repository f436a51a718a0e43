using System.Runtime.Versioning;
using FloodForecast.Cli.Commands.Operations;
using FloodForecast.Cli.Output;
using FloodForecast.Forecasting;
using FloodForecast.Formats.Configuration;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Storage;

namespace FloodForecast.Cli.Tests.Commands;

[UnsupportedOSPlatform("windows")]
public sealed class InstallationTests : IDisposable
{
    private const string Gauges = "gauges: { town: {} }\n";
    private const string Elsewhere = "data: /srv/floodforecast-test\n";

    private readonly Scratch _work = new();
    private readonly Scratch _service = new();

    public InstallationTests()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The service is installed only on Linux.");
        File.SetUnixFileMode(_service.Folder, File.GetUnixFileMode(_service.Folder) | UnixFileMode.SetGroup);
    }

    public void Dispose()
    {
        _work.Dispose();
        _service.Dispose();
    }

    [Fact]
    public void The_files_that_it_names_go_with_it_and_only_the_service_may_read_them()
    {
        Directory.CreateDirectory(_work["secrets"]);
        File.SetUnixFileMode(_work.Write("secrets/token", "a-long-enough-token"), UnixFileMode.UserRead);
        _work.Write("unrelated.csv", "");
        _service.Write("floodforecast.yaml", Gauges);

        Install(Gauges + Elsewhere + "http: { token: '${file:secrets/token}' }");

        SiteSettings installed = new ConfigurationFile(_service["floodforecast.yaml"]).Load();
        Assert.Equal("a-long-enough-token", installed.Http.Token!.Reveal());
        Assert.Equal(Convert.ToInt32("640", 8), (int)File.GetUnixFileMode(_service["secrets/token"]));
        Assert.Equal(Gauges, File.ReadAllText(_service["floodforecast.yaml.old"]));
        Assert.False(File.Exists(_service["unrelated.csv"]));
    }

    [Theory]
    [InlineData("data: ./data", "the service cannot write to")]
    [InlineData("data: /home/ann/data", "the service cannot write to /home/ann/data")]
    [InlineData(Elsewhere + "colour: blue", "unknown key 'colour'")]
    [InlineData(Elsewhere + "http: { token: '${file:WORK/token}' }", "the service would not find")]
    public void What_the_service_could_not_use_is_refused_and_nothing_is_written(string more, string reason)
    {
        _work.Write("token", "a-long-enough-token");
        string outside = $"../{Path.GetFileName(_work.Folder)}";

        var refusal = Assert.Throws<InputException>(() => Install(Gauges + more.Replace("WORK", outside)));

        Assert.Contains(reason, refusal.Message);
        Assert.Empty(Directory.GetFileSystemEntries(_service.Folder));
    }

    [Fact]
    public void A_file_that_would_leave_the_services_store_behind_is_refused()
    {
        _service.Write("floodforecast.yaml", Gauges);
        new Store(_service["data"]).Dispose();

        var refusal = Assert.Throws<InputException>(() => Install(Gauges + Elsewhere));

        Assert.Contains($"Write 'data: {_service["data"]}'", refusal.Message);
    }

    [Fact]
    public void The_installed_configuration_uses_the_services_folder_unless_it_has_data_beside_it()
    {
        string DefaultFor(Scratch place) => InstalledService.DefaultDataFolder(place["data"], _service.Folder);

        Assert.Equal(_work["data"], DefaultFor(_work));
        Assert.Equal("/var/lib/floodforecast", DefaultFor(_service));
        Directory.CreateDirectory(_service["data"]);
        Assert.Equal(_service["data"], DefaultFor(_service));
    }

    [Fact]
    public void A_folders_owner_is_known()
    {
        Assert.Equal(Environment.UserName, FolderOwner.Of(_work.Folder));
        Assert.Equal("root", FolderOwner.Of("/usr"));
    }

    private void Install(string configuration)
    {
        var terminal = new Terminal(TextWriter.Null, TextWriter.Null, TimeProvider.System);
        new Installation(_service.Folder, terminal).Take(_work.Write("river.yaml", configuration));
    }
}
