using System.Text.RegularExpressions;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Text;

namespace FloodForecast.Cli.Commands.Fetching;

/// <summary>
/// What an unfinished download has got so far: a folder beside its result, with a file for each period of each series.
/// A part appears whole or not at all, and the result is written only when every part is there.
/// </summary>
internal sealed partial class PartsFolder : IDisposable
{
    private const string LockName = "lock";
    private const string EndMark = "# end\n";

    private readonly FileStream _lock;

    /// <exception cref="InputException">The folder cannot be made, or another download is using it.</exception>
    public PartsFolder(string result)
    {
        Folder = $"{result}.parts";
        try
        {
            Directory.CreateDirectory(Folder);
            _lock = File.Open(PathOf(LockName), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            bool isTaken = failure is IOException && File.Exists(PathOf(LockName));
            string cause = isTaken ? "another download is writing it" : failure.Message.TrimEnd('.');
            throw new InputException($"cannot write {result}: {cause}.");
        }
    }

    public string Folder { get; }

    public bool IsEmpty => !PartPaths.Any();

    private IEnumerable<string> PartPaths => Directory.GetFiles(Folder).Where(path => MatchOf(path).Success);

    /// <summary>
    /// The parts of one series, in the order of their ends. One that a power cut left short is ignored.
    /// </summary>
    public IEnumerable<(Interval Period, Reading[] Readings)> PartsOf(string series)
    {
        IEnumerable<string> paths = PartPaths.Where(path => MatchOf(path).Groups["series"].Value == series);
        foreach (string path in paths.OrderBy(path => PeriodOf(path).End))
        {
            string text = File.ReadAllText(path);
            if (
                text.EndsWith(EndMark, StringComparison.Ordinal)
                && FetchedTable.Parse(text[..^EndMark.Length]) is { } part
            )
            {
                yield return (PeriodOf(path), part.ReadingsOf(series));
            }
        }
    }

    /// <summary>Stores what came of a series for a period, even if that is nothing.</summary>
    public void Keep(string series, Interval period, IEnumerable<Reading> readings)
    {
        var part = new FetchedTable();
        part.Add(series, readings);
        string name = $"{series}.{period.Start.ToUnixTimeSeconds()}.{period.End.ToUnixTimeSeconds()}.part";
        TextFile.Replace(PathOf(name), part.ToText() + EndMark);
    }

    /// <summary>Deletes the parts and their drafts, and nothing else.</summary>
    public void Clear()
    {
        static bool IsPartOrDraft(string path) =>
            MatchOf(path).Success || MatchOf(Path.ChangeExtension(path, null)).Success;

        foreach (string path in Directory.GetFiles(Folder).Where(IsPartOrDraft))
        {
            File.Delete(path);
        }
    }

    /// <summary>The folder stays only if something is left in it.</summary>
    public void Dispose()
    {
        _lock.Dispose();
        File.Delete(PathOf(LockName));
        if (!Directory.EnumerateFileSystemEntries(Folder).Any())
        {
            Directory.Delete(Folder);
        }
    }

    private static Match MatchOf(string path) => PartName().Match(Path.GetFileName(path));

    private static Interval PeriodOf(string path)
    {
        Instant Time(string group) => Instant.FromUnixTimeSeconds(long.Parse(MatchOf(path).Groups[group].Value));

        return new Interval(Time("start"), Instant.Max(Time("start"), Time("end")));
    }

    [GeneratedRegex(@"\A(?<series>.+)\.(?<start>-?[0-9]{1,10})\.(?<end>-?[0-9]{1,10})\.part\z")]
    private static partial Regex PartName();

    private string PathOf(string name) => Path.Combine(Folder, name);
}
