using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Text;

namespace FloodForecast.Cli.Commands.Fetching;

/// <summary>
/// The file that a download goes to, with all that earlier runs got. A reading is never dropped from it unless the
/// service withdraws it, since a service that keeps only a month cannot give it again.
/// </summary>
internal sealed class DownloadFile : IDisposable
{
    private readonly string _path;
    private readonly PartsFolder _parts;

    /// <exception cref="InputException">The file holds something else, or cannot be written.</exception>
    public DownloadFile(string path, IEnumerable<StationColumn> columns)
    {
        _path = path;
        Table = ReadEarlier(path, columns);
        _parts = new PartsFolder(path);
    }

    /// <summary>At first, what the file holds.</summary>
    public FetchedTable Table { get; }

    public bool HasParts => !_parts.IsEmpty;

    /// <summary>Adds the parts that an unfinished run got of a series to <see cref="Table"/>.</summary>
    /// <returns>The periods that need not be asked for again.</returns>
    public List<Interval> Resume(string series)
    {
        List<Interval> held = [.. Coverage.Of(Table.ReadingsOf(series))];
        foreach ((Interval period, Reading[] readings) in _parts.PartsOf(series))
        {
            held.Add(period);
            Table.Revise(series, readings);
        }

        return held;
    }

    /// <inheritdoc cref="PartsFolder.Keep"/>
    public void Keep(string series, Interval period, Reading[] readings) => _parts.Keep(series, period, readings);

    /// <summary>Writes the table, unless it is empty. The parts go only once it is safely on the disk.</summary>
    public void Finish()
    {
        if (!Table.IsEmpty)
        {
            TextFile.Replace(_path, Table.ToText());
            using FileStream written = File.Open(_path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            written.Flush(flushToDisk: true);
        }

        _parts.Clear();
    }

    public void Dispose() => _parts.Dispose();

    private static FetchedTable ReadEarlier(string path, IEnumerable<StationColumn> columns)
    {
        if (!File.Exists(path) || new FileInfo(path).Length == 0)
        {
            return new FetchedTable();
        }

        IEnumerable<string> ownNames = columns.SelectMany(
            _ => Enum.GetValues<Measure>(),
            (column, measure) => StationColumn.NameOf(column.Place, measure)
        );
        if (FetchedTable.Read(path) is { IsEmpty: false } earlier && !earlier.Names.Except(ownNames).Any())
        {
            return earlier;
        }

        throw new InputException(
            $"{path.Quoted()} is not a download of just these stations, and would be overwritten. "
                + "Move it away, or choose another name for the result."
        );
    }
}
