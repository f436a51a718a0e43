using System.Text.RegularExpressions;
using FloodForecast.EndToEnd.Tests.Rigging;

namespace FloodForecast.EndToEnd.Tests.Commands;

public class DemoTests
{
    [Fact]
    public async Task The_demo_forecasts_its_flood_and_leaves_nothing_behind()
    {
        using var temporary = new Scratch();
        using Child demo = Child.Tool(["demo", "--duration", "0"], ("TMPDIR", temporary.Folder));

        string output = await demo.SucceedAsync();

        Assert.Contains("Starting the demo", output);
        Assert.Matches("(?s)>> WARNING Town Quay.*>> DANGER Town Quay.*The alert has cleared", output);
        Assert.Matches(">> WARNING Town Quay.*Uses rain forecast", output);
        Assert.Matches(@"skill of 0\.9\d\d", output);
        Assert.Empty(Directory.GetFileSystemEntries(temporary.Folder));
    }

    [Fact(Explicit = true)]
    public async Task At_a_terminal_the_dashboard_outlasts_the_flood()
    {
        using var temporary = new Scratch();
        using var terminal = new Child(
            Needs.Program("script"),
            ["--quiet", "--command", "exec dotnet \"$TOOL\" demo --duration 0", "/dev/null"],
            ("TOOL", Child.ToolPath),
            ("DISPLAY", ""),
            ("WAYLAND_DISPLAY", ""),
            ("TMPDIR", temporary.Folder)
        );
        await terminal.SaysAsync("until you press Ctrl+C");

        string dashboard = Regex.Match(terminal.Output, @"stays at (\S+)").Groups[1].Value;

        Assert.Contains("Town Quay", await Loopback.Http.GetStringAsync(dashboard, Needs.Cancellation));
    }

    [Fact]
    public async Task An_interrupted_demo_leaves_nothing_behind()
    {
        using var temporary = new Scratch();
        using Child demo = Child.Tool(["demo", "--duration", "1h"], ("TMPDIR", temporary.Folder));
        await demo.SaysAsync("upstream");

        int status = await demo.StopAsync();

        Assert.Equal(0, status);
        Assert.Empty(Directory.GetFileSystemEntries(temporary.Folder));
    }
}
