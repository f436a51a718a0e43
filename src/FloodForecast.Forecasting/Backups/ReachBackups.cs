using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Backups;

/// <summary>
/// Stands before the rest of a reach's engine, which then sees one record for each gauge, whichever sensor it is from.
/// </summary>
internal sealed class ReachBackups(Reach reach)
{
    /// <summary>How many of <see cref="Reach.Sensors"/> come before the backups.</summary>
    private readonly int _gaugeCount = reach.Gauges.Count + reach.Rain.Count;

    /// <summary>
    /// In the order of the backups among <see cref="Reach.Sensors"/>, each with its gauge's index there.
    /// </summary>
    private readonly (int Gauge, SensorPair Pair)[] _pairs =
    [
        .. reach
            .Gauges.Index()
            .Where(gauge => gauge.Item.Backup is not null)
            .Select(gauge => (gauge.Index, new SensorPair(gauge.Item, gauge.Item.LimitsIn(reach)))),
    ];

    public bool Exist => _pairs.Length > 0;

    public IEnumerable<StatePart> Parts() =>
        _pairs.Select(one => new StatePart($"backup/{one.Pair.First.Gauge.Id}", Version: 1, one.Pair.Transfer));

    /// <summary>The usual interval of a backup, ms.</summary>
    /// <param name="sensor">Its index in <see cref="Reach.Sensors"/>.</param>
    public long UsualIntervalOf(int sensor) => _pairs[sensor - _gaugeCount].Pair.Backup.UsualInterval;

    /// <summary>
    /// Gives a queue for each gauge, having used up both sensors' readings to a time where there are two.
    /// </summary>
    /// <param name="readings">For each of <see cref="Reach.Sensors"/>. Calibration gives none for the backups.</param>
    public ReadingQueue[] Merge(ReadingQueue[] readings, Instant until)
    {
        if (readings.Length == _gaugeCount)
        {
            return readings;
        }

        ReadingQueue[] merged = readings[.._gaugeCount];
        for (int i = 0; i < _pairs.Length; i++)
        {
            (int gauge, SensorPair pair) = _pairs[i];
            merged[gauge] = new ReadingQueue(pair.Merge(readings[gauge], readings[_gaugeCount + i], until));
        }

        return merged;
    }

    /// <summary>Tells each pair of the reach's own doubt of its gauge, after a step.</summary>
    public void Heed(IEnumerable<GaugeDoubt> doubts, Instant step)
    {
        foreach (GaugeDoubt doubt in doubts)
        {
            SensorPair? pair = PairAt(doubt.Gauge);
            if (pair?.UsesBackupAt(step.ToUnixTimeMilliseconds()) == false)
            {
                pair.Heed(doubt);
            }
        }
    }

    /// <summary>The forecast, saying which backups are in use and which sensor each doubt is of.</summary>
    public Forecast Explain(Forecast forecast)
    {
        if (!Exist)
        {
            return forecast;
        }

        long time = forecast.Issued.ToUnixTimeMilliseconds();
        IEnumerable<SensorPair> pairs = _pairs.Select(one => one.Pair);
        IEnumerable<GaugeDoubt> ofPairs = pairs.Select(pair => pair.Doubt).OfType<GaugeDoubt>();
        IEnumerable<GaugeDoubt> ofReach = forecast.Doubts.SelectMany(doubt => OfSensors(doubt, time));
        IEnumerable<Gauge> replaced = pairs.Where(pair => pair.UsesBackupAt(time)).Select(pair => pair.First.Gauge);
        return forecast with
        {
            Reasons = [.. replaced.Select(SensorPair.InUse), .. forecast.Reasons],
            Doubts = [.. ofPairs.Concat(ofReach).DistinctBy(doubt => doubt.Gauge)],
        };
    }

    private SensorPair? PairAt(string gauge) => Array.Find(_pairs, one => one.Pair.First.Gauge.Id == gauge).Pair;

    /// <summary>
    /// The reach doubts a gauge's record. That falls on the sensor that gave it, and on one that agrees.
    /// </summary>
    private IEnumerable<GaugeDoubt> OfSensors(GaugeDoubt doubt, long time)
    {
        SensorPair? pair = PairAt(doubt.Gauge);
        if (pair is null || !pair.Backup.IsReportingAt(time))
        {
            return [doubt];
        }

        GaugeDoubt ofBackup = doubt with { Gauge = pair.Backup.Gauge.Id };
        return pair.UsesBackupAt(time) ? [ofBackup] : [doubt, ofBackup];
    }
}
