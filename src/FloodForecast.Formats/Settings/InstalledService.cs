namespace FloodForecast.Formats.Settings;

/// <summary>Where the Debian package, the systemd unit and the container image keep the service's files.</summary>
internal static class InstalledService
{
    public const string User = "floodforecast";
    public const string ConfigurationFolder = "/etc/floodforecast";
    public const string ConfigurationName = "floodforecast.yaml";
    public const string DataFolder = "/var/lib/floodforecast";

    /// <summary>
    /// The data folder of a configuration that names none. It is beside the file, except for the installed one, where
    /// the service cannot write. Data that somebody has kept there all the same stays in use.
    /// </summary>
    /// <param name="beside">The full path of <c>data</c> in the configuration's folder.</param>
    public static string DefaultDataFolder(string beside, string installedFolder = ConfigurationFolder)
    {
        bool isInstalled = Path.GetDirectoryName(beside) == installedFolder;
        return isInstalled && !Path.Exists(beside) ? DataFolder : beside;
    }
}
