using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Calibration;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.History;
using FloodForecast.Formats.History.Files;
using FloodForecast.Formats.Settings;

namespace FloodForecast.Cli.Commands.Calibrating;

/// <summary>Every series in an agency's files, as the record of a gauge with a readable id.</summary>
internal sealed class BasinRecords
{
    private readonly HistoryFiles _files;
    private readonly CalibrationTarget _target;
    private readonly (Instant From, Instant Until) _period;
    private readonly HashSet<string> _ids = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<GaugeRecord> _rivers = [];
    private readonly List<RainRecord> _rain = [];
    private readonly Dictionary<string, string> _unread = [];

    public BasinRecords(HistoryFiles files, CalibrationTarget target, (Instant From, Instant Until) period)
    {
        _files = files;
        _target = target;
        _period = period;

        // A discharge that has a stage beside it is that gauge's, and makes no gauge of its own.
        IEnumerable<Series> stages = files.All.Where(series => series.Measures == Measure.Stage && HasReadings(series));
        HashSet<Series?> rated = [.. stages.Select(files.DischargeBeside)];
        foreach (Series series in files.All.Where(series => !rated.Contains(series)).OrderBy(PlainestFirst))
        {
            try
            {
                Add(series);
            }
            catch (InputException unreadable)
            {
                _unread[series.Name] = unreadable.Message.OneLine().TrimEnd('.');
            }
        }
    }

    public bool IsStartGiven => _period.From != Instant.MinValue;

    public IReadOnlyList<GaugeRecord> Rivers => _rivers;

    public IReadOnlyList<RainRecord> Rain => _rain;

    /// <summary>Why each other series cannot be read, as a clause, by its name.</summary>
    public IReadOnlyDictionary<string, string> Unread => _unread;

    public GaugeRecord? RiverOf(string? id) => _rivers.Find(record => record.Gauge.Id == id);

    public RainRecord? RainOf(string id) => _rain.Find(record => record.Gauge.Id == id);

    /// <summary>
    /// Where two series would have one id, the plainer name gets it, whatever the order of the columns.
    /// </summary>
    private static (int, string) PlainestFirst(Series series) => (series.Name.Length, series.Name);

    private bool HasReadings(Series series) => series.Fault is null && InPeriod(series.Values).Length > 0;

    private Reading[] InPeriod(Reading[] readings) => readings.Between(_period.From, _period.Until);

    private void Add(Series series)
    {
        Gauge gauge = series.IsRain
            ? _target.RainGaugeOf(series, _files, IdFor(series))
            : _target.GaugeOf(series, _files, IdFor(series));
        Reading[] readings = InPeriod(_files.Stages(series, gauge));
        if (!_ids.Add(gauge.Id))
        {
            throw new InputException($"the gauge {gauge.Id.Quoted()} has another series");
        }

        if (gauge.IsRain)
        {
            _rain.Add(new RainRecord(gauge, readings));
            return;
        }

        Series? discharge = _files.DischargeBeside(series);
        Reading[]? discharges = discharge is null ? null : InPeriod(_files.InZoneOf(gauge, discharge).AsDischarge());
        _rivers.Add(new GaugeRecord(gauge, readings, discharges));
    }

    /// <summary><c>town_stage_m</c> is <c>town</c>, and <c>town_rain_mm</c> is <c>town-rain</c>.</summary>
    private string IdFor(Series series)
    {
        string whole = Ids.From(series.Name);
        bool beginsWithPlace =
            series.Place.Length > 0 && series.Name.StartsWith(series.Place, StringComparison.Ordinal);
        string brief = beginsWithPlace ? Ids.From(series.IsRain ? $"{series.Place}-rain" : series.Place) : whole;
        return CalibrationTarget.Unused(_ids.Contains(brief) ? whole : brief, _ids.Contains);
    }
}
