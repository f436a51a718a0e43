using FloodForecast.Formats.Settings;

namespace FloodForecast.Service.Storage;

/// <summary>Keeps two processes from writing to one data folder.</summary>
internal static class DataFolderLock
{
    /// <summary>Creates the folder if need be, and holds it until the result is disposed or the process ends.</summary>
    /// <exception cref="ServiceException">The folder is in use, or cannot be written.</exception>
    public static FileStream Take(string folder)
    {
        RefuseRootInFolderOfService(folder);
        string path = Path.Combine(folder, "lock");
        try
        {
            Directory.CreateDirectory(folder);
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            bool mayBeInUse = failure is IOException && File.Exists(path);
            string hint = mayBeInUse ? " Is another daemon running on it?" : AdviceOn(folder);
            throw new ServiceException($"cannot use the data folder {folder}: {failure.Message}{hint}");
        }
    }

    /// <summary>The service could not open the files that root would leave, and so could not start.</summary>
    private static void RefuseRootInFolderOfService(string folder)
    {
        const string User = InstalledService.User;
        if (Environment.IsPrivilegedProcess && Directory.Exists(folder) && FolderOwner.Of(folder) == User)
        {
            throw new ServiceException(
                $"{folder} belongs to the service, which cannot use files that root makes. "
                    + $"Put 'sudo -u {User}' before this command."
            );
        }
    }

    private static string AdviceOn(string folder)
    {
        const string User = InstalledService.User;
        if (folder.StartsWith($"{InstalledService.ConfigurationFolder}/", StringComparison.Ordinal))
        {
            return $" The service cannot write there: set 'data: {InstalledService.DataFolder}'.";
        }

        return folder == InstalledService.DataFolder
            ? $" Run this as the user {User}, who must own the folder and all that is in it."
            : "";
    }
}
