using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.History;
using FloodForecast.Formats.History.Files;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Uploads;

/// <summary>What one uploaded file holds for the gauges. A fault in one gauge's series costs the others nothing.</summary>
internal sealed class UploadContent
{
    private readonly string _name;
    private readonly byte[] _bytes;
    private readonly HistoryOptions _options;
    private readonly UploadMatcher _matcher;

    /// <summary>The file as it is read in each zone that a gauge's clock keeps, by the zone's id.</summary>
    private readonly Dictionary<string, HistoryFiles> _byZone = [];

    private string[] _seriesNames = [];

    /// <summary>Reads it. Bad input gives <see cref="Faults"/>, and throws nothing.</summary>
    /// <param name="name">The file's path within the watched folder.</param>
    public UploadContent(string name, byte[] bytes, IReadOnlyList<Gauge> gauges, HistoryOptions options, Instant now)
    {
        _name = name;
        _bytes = bytes;
        _options = options with { Note = Note };
        _matcher = new UploadMatcher(gauges, name);
        Attempt(() => ReadAll(gauges, now));
    }

    /// <summary>Each gauge's, oldest first.</summary>
    public List<(Gauge Gauge, FlaggedReading[] Readings)> Records { get; } = [];

    /// <summary>Sentences on what could not be taken.</summary>
    public List<string> Faults { get; } = [];

    /// <summary>Sentences on what was assumed, and what no gauge wanted.</summary>
    public List<string> Notes { get; } = [];

    private void ReadAll(IReadOnlyList<Gauge> gauges, Instant now)
    {
        // Times may fall out of order in the wrong zone, so the likeliest is tried.
        Gauge likeliest = _matcher.Named.FirstOrDefault() ?? gauges[0];
        HistoryFiles files = ReadIn(likeliest.ClockZone);
        List<Gauge> owners = _matcher.GaugesIn(files, Faults);
        foreach (Gauge gauge in owners)
        {
            Attempt(() => Take(gauge, now));
        }

        if (owners.Count == 0 && Faults.Count == 0)
        {
            Faults.Add(WhyNoGauge());
        }

        Series[] taken = [.. owners.Select(files.SeriesOf).OfType<Series>()];
        IEnumerable<Series> used = files.All.Except(files.Besides(taken));
        string[] unused = [.. _seriesNames.Except(used.Select(series => series.Name))];
        if (unused.Length > 0)
        {
            Note($"left out, since no gauge takes them: {Suggestion.List(unused)}.");
        }
    }

    private void Take(Gauge gauge, Instant now)
    {
        HistoryFiles files = ReadIn(gauge.ClockZone);
        Series series = files.SeriesOf(gauge) ?? throw files.Lacks(gauge);
        Records.Add((gauge, SensorSeries.ReadingsOf(files, series, gauge, now)));
    }

    private HistoryFiles ReadIn(DateTimeZone? zone)
    {
        string key = zone?.Id ?? "";
        if (!_byZone.TryGetValue(key, out HistoryFiles? files))
        {
            // A rooted path owes nothing to the folder that the daemon was started in.
            Table table = HistoryFile.Read(_bytes, $"/{_name}", _options with { Zone = zone });
            _seriesNames = [.. table.Series.Select(series => series.Name)];
            files = _matcher.Candidates(table, Note);
            _byZone.Add(key, files);
        }

        return files;
    }

    private string WhyNoGauge()
    {
        string names = Suggestion.List(_seriesNames);
        return _matcher.Named is [var gauge, ..]
            ? $"it has {names}. Say which is gauge {gauge.Id.Quoted()} with 'series:' in the configuration."
            : $"it has {names}, and no gauge takes any. Put a gauge's id in the name of the column, the file or its folder.";
    }

    private void Attempt(Action read)
    {
        try
        {
            read();
        }
        catch (InputException failure)
        {
            Faults.Add(WithoutRoot(failure.Message));
        }
    }

    private void Note(string text) => Notes.Add(WithoutRoot(text));

    private string WithoutRoot(string text) => text.Replace($"/{_name}", _name, StringComparison.Ordinal);
}
