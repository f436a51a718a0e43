using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Files;

/// <summary>
/// The series of several files. What one file holds of a series is called a part. Parts of one name are joined, unless
/// they disagree, and then each is named for its file.
/// </summary>
internal sealed class SeriesCatalog
{
    private readonly Action<string> _note;
    private readonly ILookup<string, string> _pathsByFileName;

    public SeriesCatalog(IReadOnlyList<Table> tables, Action<string> note)
    {
        _note = note;
        Parts = [.. tables.SelectMany(NamedApartByUnit)];
        _pathsByFileName = Parts.Select(part => part.File).Distinct().ToLookup(path => Path.GetFileName(path));
        All = [.. Parts.GroupBy(part => part.Name).SelectMany(namesakes => JoinOrQualify([.. namesakes]))];
    }

    /// <summary>Each file's series, as they were read.</summary>
    public IReadOnlyList<Series> Parts { get; }

    /// <summary>The series after joining.</summary>
    public IReadOnlyList<Series> All { get; }

    /// <summary>Gives the end of a path, as in <c>town/data.csv</c>.</summary>
    public static string FolderAndFileName(string path)
    {
        string? folder = Path.GetFileName(Path.GetDirectoryName(Path.GetFullPath(path)));
        return $"{folder}/{Path.GetFileName(path)}";
    }

    /// <summary>Gives <c>file:name</c>, with the file's folder too if another file has the same name.</summary>
    public string QualifiedName(Series part)
    {
        string fileName = Path.GetFileName(part.File);
        bool isShared = _pathsByFileName[fileName].Count() > 1;
        string file = isShared ? FolderAndFileName(part.File) : fileName;
        return $"{Path.ChangeExtension(file, null)}:{part.Name}";
    }

    /// <summary>Finds the part that a series was made from. A joined series stands for itself.</summary>
    public Series PartBehind(Series series)
    {
        // A part that was only renamed still has the very array that was read. Joining makes a new one.
        IEnumerable<Series> withItsValues = Parts.Where(part => ReferenceEquals(part.Values, series.Values));
        return withItsValues.FirstOrDefault(
            part => part.Name == series.Name || QualifiedName(part) == series.Name,
            series
        );
    }

    /// <summary>Makes one series of some parts, and tells the user.</summary>
    /// <returns>Null if they are different gauges, or are in units that cannot be joined.</returns>
    public Series? Join(Series[] parts, string name)
    {
        if (parts.Length == 1)
        {
            return parts[0] with { Name = name };
        }

        // A column of units is often empty beside a gap, and those rows make a part with no unit and no values.
        Series[] filled = Array.FindAll(parts, part => part.Values.Length > 0 || part.Fault is not null);
        if (filled.Length > 0 && filled.Length < parts.Length)
        {
            return Join(filled, name);
        }

        // The notes are held back until it is known that the parts belong together.
        string[] files = [.. parts.Select(part => part.File).Distinct()];
        List<string> notes = files.Length > 1 ? [$"{name.Quoted()} is joined from {Suggestion.List(files)}."] : [];
        List<Reading> values = [.. parts.SelectMany(part => part.Values)];

        // Putting the values in order sets a fault if they disagree. A part's own fault must not be taken for that.
        Series faultless = parts[0] with { Name = name, Fault = null };
        Series whole = TimeOrder.Fill(faultless, values, notes.Add);
        bool valuesDisagree = whole.Fault is not null;
        bool unitsDiffer = parts.DistinctBy(part => part.HeldUnit).Count() > 1;
        if (valuesDisagree || unitsDiffer)
        {
            return null;
        }

        foreach (string note in notes)
        {
            _note(note);
        }

        string? faultOfAPart = parts.Select(part => part.Fault).FirstOrDefault(fault => fault is not null);
        return whole with { Fault = faultOfAPart, OpenTimes = null, JoinedFrom = parts };
    }

    /// <summary>
    /// A file's name cannot tell apart its own namesakes, such as one station's rows in m and in m³/s.
    /// </summary>
    private static IEnumerable<Series> NamedApartByUnit(Table table)
    {
        ILookup<string, Series> filled = table.Series.Where(part => part.Values.Length > 0).ToLookup(part => part.Name);
        HashSet<string> shared =
        [
            .. filled.Where(same => same.DistinctBy(part => part.HeldUnit).Count() > 1).Select(same => same.Key),
        ];
        return table.Series.Select(part =>
            shared.Contains(part.Name) && part.HeldUnit is { } unit
                ? part with
                {
                    Name = $"{part.Name} ({unit})",
                }
                : part
        );
    }

    private IEnumerable<Series> JoinOrQualify(Series[] namesakes) =>
        Join(namesakes, namesakes[0].Name) is { } whole
            ? [whole]
            : namesakes.Select(part => part with { Name = QualifiedName(part) });
}
