using FloodForecast.Cli.Commands.Fetching;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.History;
using FloodForecast.Formats.History.Files;

namespace FloodForecast.Cli.Commands.Starting;

/// <summary>
/// Joins the series of the user's files to the stations that they are the history of. That is how a station whose
/// service keeps only a month gets a record with floods in it.
/// </summary>
internal sealed class OlderHistory(HistoryFiles files, IReadOnlyList<StationColumn> columns, Action<string> note)
{
    /// <summary>
    /// Checked and provisional stages differ by less than this, m. Another zero or unit differs by more.
    /// </summary>
    private const double LargestUsualDifference = 0.05;

    /// <summary>The same for discharge and rain, as a share, since ratings are revised.</summary>
    private const double LargestUsualShare = 0.25;

    private readonly Dictionary<StationColumn, Series> _older = [];

    /// <summary>Takes a series as a station's, and any discharge beside it too.</summary>
    /// <param name="pair"><c>STATION=SERIES</c>.</param>
    /// <exception cref="InputException">
    /// It names no station, or no series of something that the station measures.
    /// </exception>
    public void Pair(string pair)
    {
        int equals = pair.LastIndexOf('=');
        StationColumn[] own = [.. columns.Where(column => equals > 0 && column.IsCalled(pair[..equals]))];
        if (own.Length == 0)
        {
            throw new InputException("--history must be STATION=SERIES, with a station that is given too.");
        }

        Series series = files.Find(pair[(equals + 1)..], own[0].Series.Measure);
        StationColumn? ColumnFor(Series one) => Array.Find(own, column => column.Series.Measure == one.Measures);

        StationColumn column = ColumnFor(series)
            ?? throw new InputException($"{own[0].Station} does not measure what {series.Name.Quoted()} holds.");
        _older[column] = series;
        if (files.DischargeBeside(series) is { } discharge && ColumnFor(discharge) is { } ofDischarge)
        {
            _older.TryAdd(ofDischarge, discharge);
        }
    }

    /// <summary>Each station's series with its older readings, and then the files' other series.</summary>
    /// <param name="fetched">What was fetched of the columns.</param>
    /// <exception cref="InputException">A series disagrees with the station that it is joined to.</exception>
    public Series[] JoinTo(IReadOnlyList<Series> fetched)
    {
        foreach (StationColumn column in columns)
        {
            if (files.All.FirstOrDefault(series => IsNamedFor(series, column)) is { } namesake)
            {
                _older.TryAdd(column, namesake);
            }
        }

        IEnumerable<Series> ofStations = columns.Select(column =>
            column.ToSeries(Joined(column, fetched.FirstOrDefault(one => one.Name == column.Name)?.Values ?? []))
        );
        IEnumerable<Series> others = files.All.Where(one =>
            !_older.Values.Any(old => ReferenceEquals(old.Values, one.Values))
        );
        return [.. ofStations.Where(series => series.Values.Length > 0), .. others];
    }

    /// <summary>As in a file that <c>fetch</c> wrote, or in the store of a daemon that <c>init</c> set up.</summary>
    private static bool IsNamedFor(Series series, StationColumn column) =>
        series.Place == column.Place && series.Measures == column.Series.Measure;

    private Reading[] Joined(StationColumn column, Reading[] fetched)
    {
        if (!_older.TryGetValue(column, out Series? series))
        {
            return fetched;
        }

        Reading[] older = InSi(series, column);
        CheckTheyAgree(column, series, older, fetched);
        note($"{series.Name.Quoted()} is taken as history of {column.Station}.");
        return [.. fetched.UnionBy(older, reading => reading.Time).OrderBy(reading => reading.Time)];
    }

    private Reading[] InSi(Series series, StationColumn column) =>
        column.Series.Measure switch
        {
            Measure.Stage => files.Stages(series),
            Measure.Discharge => series.AsDischarge(),
            _ => StationColumn.AsAmounts(files.Rain(series, Gauge.OfRain(column.Place))),
        };

    private void CheckTheyAgree(StationColumn column, Series series, Reading[] older, Reading[] fetched)
    {
        (double Older, double Fetched)[] pairs =
        [
            .. older.Join(fetched, one => one.Time, one => one.Time, (old, fresh) => (old.Value, fresh.Value)),
        ];
        if (pairs.Length == 0)
        {
            note(
                $"{series.Name.Quoted()} shares no time with {column.Station}, so check its unit and its zero yourself."
            );
            return;
        }

        bool Differs((double Older, double Fetched) pair)
        {
            bool isStage = column.Series.Measure == Measure.Stage;
            double allowed = isStage ? LargestUsualDifference : LargestUsualShare * Math.Abs(pair.Fetched);
            return Math.Abs(pair.Older - pair.Fetched) > allowed;
        }

        if (pairs.Count(Differs) > pairs.Length / 2)
        {
            (double old, double fresh) = pairs.First(Differs);
            throw new InputException(
                $"{series.Name.Quoted()} disagrees with {column.Station} at most of the times that they share: it has "
                    + $"{old:G4} {series.HeldUnit} where the station has {fresh:G4}. "
                    + "Check that it is the same gauge, and its unit, zero and time zone."
            );
        }
    }
}
