using System.Text.RegularExpressions;
using FloodForecast.Cli.Inputs;
using FloodForecast.Cli.Output;
using FloodForecast.Forecasting;
using FloodForecast.Formats.Configuration;
using FloodForecast.Formats.Configuration.Yaml;
using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Text;
using FloodForecast.Service.Storage;

namespace FloodForecast.Cli.Commands.Operations;

/// <summary>Copies a configuration, and the files that it names, to where the service can read them.</summary>
/// <param name="folder">The service's folder. It gives its group, which is the service's, to each new file.</param>
internal sealed partial class Installation(string folder, Terminal terminal)
{
    /// <summary>Others may not read them, since a configuration or a key is often secret.</summary>
    private const UnixFileMode ForService = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.GroupRead;

    private const UnixFileMode FolderForService =
        ForService | UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.SetGroup;

    /// <summary>What the unit hides from the service.</summary>
    private static readonly string[] HiddenFolders = ["/home/", "/root/", "/tmp/", "/var/tmp/"];

    private readonly string _target = Path.Combine(folder, InstalledService.ConfigurationName);

    /// <exception cref="InputException">The service could not use it. Nothing has then been changed.</exception>
    public void Take(string path)
    {
        RequirePreparedFolder();
        var source = new ConfigurationFile(path) { NeedsSecrets = false, IsStrict = true };
        string text = TextFile.Read(path);
        SiteSettings tried = source.Parse(text);
        YamlNode tree = YamlNode.Parse(text);
        string[] files = [.. NamesIn(tree).Distinct().Where(name => File.Exists(source.Resolve(name)))];
        foreach (string name in files)
        {
            RequireWithinReach(name);
        }

        string data = DataFolderOnceInstalled(text);
        RequireUsable(data);
        foreach (string name in files.Where(name => !Path.IsPathRooted(name)))
        {
            Copy(source.Resolve(name), Path.GetFullPath(name, folder));
        }

        Copy(path, _target);
        if (tried.DataFolder != data && HoldsStore(tried.DataFolder))
        {
            terminal.Warn(
                $"the store in {tried.DataFolder} stays there. 'backup' and 'restore' give it to the service."
            );
        }
    }

    private static bool HoldsStore(string data) => File.Exists(Path.Combine(data, Store.FileName));

    private static bool IsHidden(string path) =>
        HiddenFolders.Any(hidden => path.StartsWith(hidden, StringComparison.Ordinal));

    /// <summary>Every value that might be the name of a file.</summary>
    private static IEnumerable<string> NamesIn(YamlNode node)
    {
        if (node.Text is { } text)
        {
            return SecretFile().Matches(text).Select(match => match.Groups["name"].Value).Append(text);
        }

        IEnumerable<YamlNode> children = node.Items ?? node.Entries!.Select(entry => entry.Value);
        return children.SelectMany(NamesIn);
    }

    [GeneratedRegex(@"\$\{file:(?<name>[^}]+)\}")]
    private static partial Regex SecretFile();

    private static void SetMode(string path, UnixFileMode mode)
    {
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(path, mode);
        }
    }

    private bool IsInFolder(string path) => path.StartsWith($"{folder}/", StringComparison.Ordinal);

    private void RequirePreparedFolder()
    {
        bool passesOnItsGroup =
            Directory.Exists(folder) && new DirectoryInfo(folder).UnixFileMode.HasFlag(UnixFileMode.SetGroup);
        if (!passesOnItsGroup || OperatingSystem.IsWindows())
        {
            throw new InputException(
                $"{folder} is not ready for the service. Install the Debian package, or on other Linux run:  "
                    + $"install -d -g {InstalledService.User} -m 2755 {folder}"
            );
        }
    }

    private void RequireWithinReach(string name)
    {
        bool isOutOfReach = Path.IsPathRooted(name) ? IsHidden(name) : !IsInFolder(Path.GetFullPath(name, folder));
        if (isOutOfReach)
        {
            throw new InputException(
                $"the service would not find {name.Quoted()}. Put it beside the configuration, and name it from there."
            );
        }
    }

    /// <summary>The files that it names are not there yet, so their absence is forgiven.</summary>
    private string DataFolderOnceInstalled(string text)
    {
        var installed = new ConfigurationFile(_target)
        {
            NeedsSecrets = false,
            NeedsModels = false,
            Forgive = _ => { },
        };
        return installed.Parse(text).DataFolder;
    }

    private void RequireUsable(string data)
    {
        string? inUse = DataFolderInUse();
        if (inUse is not null && inUse != data)
        {
            throw new InputException(
                $"the service's store is in {inUse}, and this file would start another. Write 'data: {inUse}' in it."
            );
        }

        if (inUse is null && (IsInFolder(data) || IsHidden(data)))
        {
            throw new InputException(
                $"the service cannot write to {data}. Without the line 'data', it uses {InstalledService.DataFolder}."
            );
        }
    }

    /// <summary>Null if the service has stored nothing, or its configuration is past reading.</summary>
    private string? DataFolderInUse()
    {
        try
        {
            string data = OfflineConfiguration.Load(_target, forgive: _ => { }).DataFolder;
            return HoldsStore(data) ? data : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>A file that is replaced is kept beside the new one, since it may hold somebody's edits.</summary>
    private void Copy(string from, string to)
    {
        byte[] content = File.ReadAllBytes(from);
        MakeFolder(Path.GetDirectoryName(to)!);
        bool replacesAnother = File.Exists(to) && !File.ReadAllBytes(to).AsSpan().SequenceEqual(content);
        if (replacesAnother)
        {
            File.Copy(to, $"{to}.old", overwrite: true);
        }

        string draft = $"{to}.new";
        using (FileStream file = File.Create(draft))
        {
            SetMode(draft, ForService);
            file.Write(content);
        }

        File.Move(draft, to, overwrite: true);
        terminal.Out.WriteLine(replacesAnother ? $"Wrote {to}. What was there is in {to}.old." : $"Wrote {to}.");
    }

    private static void MakeFolder(string path)
    {
        if (!Directory.Exists(path))
        {
            MakeFolder(Path.GetDirectoryName(path)!);
            Directory.CreateDirectory(path);
            SetMode(path, FolderForService);
        }
    }
}
