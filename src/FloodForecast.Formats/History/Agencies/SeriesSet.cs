using FloodForecast.Forecasting;
using FloodForecast.Formats.History.Dialects;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Agencies;

/// <summary>The series of a file that is no table. It keeps their names apart, and tells what was left out.</summary>
internal sealed class SeriesSet(HistorySource file)
{
    private const int MostSeries = 50_000;

    /// <summary>So many things are named for each reason that they were left out.</summary>
    private const int MostNamed = 20;

    private readonly Dictionary<string, ClockedSeries> _byKey = [];
    private readonly Dictionary<string, int> _usesOfName = [];
    private readonly List<ClockedSeries> _inAssumedZone = [];
    private readonly Dictionary<string, HashSet<string>> _remarks = [];

    /// <summary>The zone that the format's times are usually in. The user's comes first.</summary>
    public DateTimeZone? ImpliedZone { get; init; }

    /// <summary>Whether series of one name are left to be joined, as those of several files are.</summary>
    public bool JoinsNamesakes { get; init; }

    public int Count => _byKey.Count;

    /// <summary>Makes a name of the parts that are there.</summary>
    public static string NameOf(params IEnumerable<string?> parts) =>
        string.Join('_', parts.Where(part => !string.IsNullOrEmpty(part)).Distinct());

    public ClockedSeries? Find(string key) => _byKey.GetValueOrDefault(key);

    /// <summary>Starts a series. One whose name is taken is numbered from 2.</summary>
    /// <param name="key">Tells it from every other in the file.</param>
    /// <param name="zone">The zone that the file states, if it does.</param>
    /// <param name="missingValue">The number with which the file marks a missing value.</param>
    /// <exception cref="FormatException">There are too many.</exception>
    public ClockedSeries Start(string key, SeriesLabel label, DateTimeZone? zone = null, double? missingValue = null)
    {
        if (Count >= MostSeries)
        {
            throw new FormatException($"it has more than {MostSeries} series");
        }

        string name = label.Name.Length > 0 ? label.Name : file.Stem;
        int uses = _usesOfName[name] = _usesOfName.GetValueOrDefault(name) + 1;
        var builder = new SeriesBuilder(uses == 1 || JoinsNamesakes ? name : $"{name}_{uses}", file)
        {
            Unit = string.IsNullOrEmpty(label.Unit) ? SeriesNames.UnitIn(name) : Units.Plain(label.Unit),
            Description = label.Description,
            MissingValue = missingValue,
        };
        DateTimeZone? known = zone ?? file.Options.Zone ?? ImpliedZone;
        var series = new ClockedSeries(builder, known ?? DateTimeZone.Utc, isZoneAssumed: known is null);
        _byKey.Add(key, series);
        if (zone is null)
        {
            _inAssumedZone.Add(series);
        }

        return series;
    }

    /// <summary>Adds a thing to those that are named after a remark, such as "left out check readings".</summary>
    public void Remark(string remark, string thing)
    {
        _remarks.TryAdd(remark, []);
        if (_remarks[remark].Count < MostNamed)
        {
            _remarks[remark].Add(thing);
        }
    }

    /// <summary>Judges a quality word. The user is told of one whose meaning is not known.</summary>
    public bool IsBad(string code)
    {
        Quality quality = QualityCodes.Judge(code);
        if (quality == Quality.Unknown)
        {
            Remark("kept values with quality codes whose meaning is not known", code);
        }

        return quality == Quality.Bad;
    }

    /// <exception cref="InputException">All that the file holds was left out.</exception>
    public Table Build(string format)
    {
        string[] remarks = [.. _remarks.Select(remark => $"{remark.Key}: {Suggestion.List(remark.Value)}")];
        if (Count == 0)
        {
            throw file.HoldsNoSeries(string.Join("; ", [$"it is {format} with no readings", .. remarks]));
        }

        if (_inAssumedZone.Exists(series => series.HasLocalTimes))
        {
            file.Note(file.Options.ZoneAssumption(ImpliedZone));
        }

        foreach (string remark in remarks)
        {
            file.Note($"{remark}.");
        }

        return new Table(format, [.. _byKey.Values.Select(series => series.Build())]);
    }
}
