using System.ComponentModel;
using System.Diagnostics;

namespace FloodForecast.Cli.Demo;

internal static class Browser
{
    /// <summary>Opens a page for a person at a desktop. Anywhere else, the printed address has to do.</summary>
    public static void TryOpen(string address)
    {
        if (!HasDesktop() || Console.IsOutputRedirected)
        {
            return;
        }

        try
        {
            Process.Start(new ProcessStartInfo(address) { UseShellExecute = true })?.Dispose();
        }
        catch (Win32Exception)
        {
            // No browser is installed.
        }
    }

    private static bool HasDesktop() => !OperatingSystem.IsLinux() || IsSet("DISPLAY") || IsSet("WAYLAND_DISPLAY");

    private static bool IsSet(string variable) => !string.IsNullOrEmpty(Environment.GetEnvironmentVariable(variable));
}
