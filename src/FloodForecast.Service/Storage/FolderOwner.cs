using System.Formats.Tar;

namespace FloodForecast.Service.Storage;

internal static class FolderOwner
{
    /// <summary>The name of the user who owns a folder. Empty where there is none, as on Windows.</summary>
    public static string Of(string folder)
    {
        // .NET tells a file's owner only in the header that it writes for it in an archive.
        using var archive = new MemoryStream();
        using (var writer = new TarWriter(archive, leaveOpen: true))
        {
            string target = Directory.ResolveLinkTarget(folder, returnFinalTarget: true)?.FullName ?? folder;
            writer.WriteEntry(target, "folder");
        }

        archive.Position = 0;
        using var reader = new TarReader(archive);
        return (reader.GetNextEntry() as PosixTarEntry)?.UserName ?? "";
    }
}
