using FloodForecast.Forecasting;
using FloodForecast.Formats.Configuration.Yaml;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Configuration.Connections;

/// <summary>
/// The process's environment and, for what that lacks, what systemd gives the installed service. So a command that is
/// run by hand has the daemon's secrets, if its user may read them.
/// </summary>
internal sealed class ServiceEnvironment(string configurationPath)
{
    public const string CredentialsVariable = "CREDENTIALS_DIRECTORY";

    private readonly ConfigurationFolder _folder = new(configurationPath);

    /// <summary>Where the unit has its configuration. One from elsewhere gets none of the unit's credentials.</summary>
    public string InstalledFolder { get; init; } = InstalledService.ConfigurationFolder;

    /// <summary>Where systemd keeps the unit's credentials while it runs.</summary>
    public string CredentialsFolder { get; init; } = "/run/credentials/floodforecast.service";

    /// <returns>Null if the variable is not set.</returns>
    /// <exception cref="InputException">It may be in a file that cannot be read.</exception>
    public string? ValueOf(string name)
    {
        if (Environment.GetEnvironmentVariable(name) is { Length: > 0 } own)
        {
            return own;
        }

        return name == CredentialsVariable ? CredentialsOfService() : FromFile(name);
    }

    private string? CredentialsOfService()
    {
        bool isInstalled = _folder.Resolve(".") == InstalledFolder;
        return isInstalled && Directory.Exists(CredentialsFolder) ? CredentialsFolder : null;
    }

    private string? FromFile(string name)
    {
        string path = _folder.Resolve("environment");
        try
        {
            return File.Exists(path) ? EnvironmentFile.ValueIn(TextFile.Read(path), name) : null;
        }
        catch (InputException failure)
        {
            throw new InputException(
                $"the environment variable {name} is not set, and the service's file of them is no help: "
                    + failure.Message.TrimEnd('.')
                    + ". A command may need sudo"
            );
        }
    }
}
