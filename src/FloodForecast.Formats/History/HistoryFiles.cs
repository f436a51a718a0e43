using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History;

/// <summary>The series in some history files, found by name. Series of one name in several files are joined.</summary>
internal sealed class HistoryFiles
{
    private readonly Action<string> _note;

    /// <param name="zone">Of times that carry none. Null for UTC.</param>
    /// <param name="note">Told of each assumption made.</param>
    /// <exception cref="InputException">A file cannot be read.</exception>
    public HistoryFiles(IEnumerable<string> paths, DateTimeZone? zone, Action<string> note)
    {
        _note = note;
        Table[] tables = [.. paths.Select(path => new CsvReader(path, zone, note).Read(TextFile.Read(path, note)))];
        Times = [.. tables.SelectMany(table => table.Times).Distinct().Order()];
        All = [.. tables.SelectMany(table => table.Series).GroupBy(series => series.Name).Select(parts => Joined([.. parts]))];
    }

    public IReadOnlyList<Series> All { get; }

    /// <summary>Of every row, including those with empty cells.</summary>
    public IReadOnlyList<Instant> Times { get; }

    /// <exception cref="InputException">No series has that name, or it fits several.</exception>
    public Series Find(string name, bool isDischarge = false) =>
        TryFind(name, isDischarge) ?? throw new InputException($"there is no series {name.Quoted()}. The series are {Names}.");

    /// <summary>By its whole name in any case, or else by its place: <c>town</c> finds <c>town_stage_m</c>.</summary>
    public Series? TryFind(string name, bool isDischarge = false)
    {
        Func<Series, bool>[] tests =
        [
            series => series.Name == name,
            series => series.Name.Equals(name, StringComparison.OrdinalIgnoreCase),
            series => series.IsDischarge == isDischarge && series.Place.Equals(name, StringComparison.OrdinalIgnoreCase),
        ];
        return tests.Select(test => All.Where(test).ToArray()).FirstOrDefault(matches => matches.Length > 0) switch
        {
            null => null,
            [Series only] => only,
            var several => throw new InputException($"{name.Quoted()} could be any of {Suggestion.List(several.Select(series => series.Name))}."),
        };
    }

    /// <summary>The one usable discharge series that is named for the same place as a stage series.</summary>
    public Series? DischargeBeside(Series stage) =>
        All.Where(series => series is { IsDischarge: true, Fault: null } && series.Place == stage.Place).ToArray() is [Series only] ? only : null;

    /// <summary>A series as stage in metres, noting the unit if it had to be assumed.</summary>
    public Reading[] Stages(Series series, double metresPerUnit = 1)
    {
        if (series.Unit is null)
        {
            _note($"{series.Name.Quoted()} names no unit, and is read as {Units.NameOfLength(metresPerUnit)}.");
        }

        Reading[] stages = series.AsStage(metresPerUnit);
        if (stages.Length < series.Values.Length)
        {
            _note($"{series.Name.Quoted()}: {series.Values.Length - stages.Length} values such as -9999 are read as missing.");
        }

        return stages;
    }

    /// <summary>A configured gauge's record, or null if the files lack it.</summary>
    public Reading[]? StagesOf(Gauge gauge) => TryFind(gauge.Series ?? gauge.Id) is { } series ? Stages(series, gauge.MetresPerUnit) : null;

    public InputException Lacks(Gauge gauge) => new(
        $"the files hold no series {(gauge.Series ?? gauge.Id).Quoted()}. They have {Names}. Say which one is gauge {gauge.Id.Quoted()} with 'series:' in the configuration.");

    private string Names => Suggestion.List(All.Select(series => series.Name));

    private Series Joined(Series[] parts)
    {
        Reading[] values = [.. parts.SelectMany(part => part.Values).OrderBy(reading => reading.Time)];
        List<Reading> distinct = new(values.Length);
        List<Instant> conflicts = [];
        foreach (Reading reading in values)
        {
            if (distinct.Count > 0 && distinct[^1].Time == reading.Time)
            {
                conflicts.AddRange(distinct[^1].Value == reading.Value ? [] : [reading.Time]);
                distinct.RemoveAt(distinct.Count - 1);
            }

            distinct.Add(reading);
        }

        // A few are corrections. Many are two gauges under one name, and mixing them would be a silent misread.
        string? fault = parts.Select(part => part.Fault).FirstOrDefault(text => text is not null);
        string clash = conflicts.Count == 0 ? "" : $"{parts[0].Name.Quoted()} has two different values at {conflicts.Count} times, first at {conflicts[0].Iso()}";
        if (conflicts.Count > Math.Max(4, distinct.Count / 20))
        {
            fault ??= $"{string.Join(", ", parts.Select(part => part.File))}: {clash}. If these are different gauges, give each a column with a name of its own.";
        }
        else if (conflicts.Count > 0)
        {
            _note($"{clash}. The one written later is used.");
        }

        return parts[0] with { Values = [.. distinct], Fault = fault };
    }
}

/// <summary>What one file holds.</summary>
internal sealed record Table(IReadOnlyList<Instant> Times, IReadOnlyList<Series> Series);
