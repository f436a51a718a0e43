using System.Text.RegularExpressions;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.History;
using FloodForecast.Formats.History.Files;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Uploads;

/// <summary>
/// What one uploaded file holds for the gauges. A fault in one gauge's series costs the others nothing.
/// </summary>
internal sealed partial class UploadContent
{
    private readonly string _name;
    private readonly UploadMatcher _matcher;

    /// <summary>Reads it. Bad input gives <see cref="Faults"/>, and throws nothing.</summary>
    /// <param name="name">The file's path within the watched folder.</param>
    public UploadContent(string name, byte[] bytes, IReadOnlyList<Gauge> gauges, HistoryOptions options, Instant now)
    {
        _name = name;
        _matcher = new UploadMatcher(gauges, name);
        options = options with { Note = Note, HasGaugeZones = gauges.Any(gauge => gauge.ClockZone is not null) };

        // A rooted path owes nothing to the folder that the daemon was started in.
        Attempt(() => TakeAll(HistoryFile.Read(bytes, $"/{name}", options), now));
    }

    public List<UploadRecord> Records { get; } = [];

    /// <summary>Sentences on what could not be taken.</summary>
    public List<string> Faults { get; } = [];

    /// <summary>Sentences on what was assumed, and what no gauge wanted.</summary>
    public List<string> Notes { get; } = [];

    private void TakeAll(Table table, Instant now)
    {
        HistoryFiles files = _matcher.Candidates(table, Note);
        List<(Gauge Gauge, Series Series)> owned = _matcher.GaugesIn(files, Faults);

        // A logger's zero is seldom the agency's, so their readings must not be mixed.
        Gauge? polled = owned.Select(one => one.Gauge).FirstOrDefault(gauge => gauge.Feed is not null);
        owned.RemoveAll(one => one.Gauge.Feed is not null);
        foreach ((Gauge gauge, Series series) in owned)
        {
            DateTimeZone? zone = series.OpenTimes is null ? null : gauge.ClockZone;
            Attempt(() =>
                Records.Add(new UploadRecord(gauge, SensorSeries.ReadingsOf(files, series, gauge, now), zone))
            );
        }

        IEnumerable<Series> used = files.All.Except(files.Besides(owned.Select(one => one.Series)));
        string[] unused = [.. table.Series.Select(series => series.Name).Except(used.Select(series => series.Name))];
        if (owned.Count == 0 && Faults.Count == 0)
        {
            Faults.Add(WhyNoGauge(Suggestion.List(unused), polled));
        }
        else if (unused.Length > 0)
        {
            Note($"left out, since no gauge takes them: {Suggestion.List(unused)}.");
        }
    }

    private string WhyNoGauge(string names, Gauge? polled)
    {
        if (polled is not null)
        {
            return $"gauge {polled.Id.Quoted()} has a 'source', so it takes no uploads. "
                + "Give the logger a gauge of its own, or use 'floodforecast import'.";
        }

        return _matcher.Named is [var gauge, ..]
            ? $"it has {names}. Say which is gauge {gauge.Id.Quoted()} with 'series:' in the configuration."
            : $"it has {names}, and no gauge takes any. "
                + "Put a gauge's id in the name of the column, the file or its folder.";
    }

    private void Attempt(Action read)
    {
        try
        {
            read();
        }
        catch (InputException failure)
        {
            Faults.Add(InTermsOfUploads(failure.Message));
        }
    }

    private void Note(string text) => Notes.Add(InTermsOfUploads(text));

    /// <summary>The readers speak of a rooted path, and of the flags of <c>convert</c>.</summary>
    private string InTermsOfUploads(string text) =>
        Flag().Replace(text.Replace($"/{_name}", _name, StringComparison.Ordinal), KeyFor);

    private static string KeyFor(Match flag)
    {
        string key = flag.Groups["name"].Value.Replace('-', '_');
        string setting = flag.Groups["value"] is { Success: true } value ? $"{key}: {value}" : key;
        return key is "unit" or "time_zone" ? $"the gauge's '{setting}'" : $"'{setting}' under 'uploads'";
    }

    [GeneratedRegex(
        """
            --(?<name> unit | time-zone | date-order | decimal | encoding | missing | (series|time|value)-column ) \b
            ( \  (?<value> dmy | mdy | ymd | point | comma | none | [cm]?m | ft | [-+][0-9:]+ | \w+/\w+ ) \b )?
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Flag();
}
