using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Files;

/// <summary>
/// The series in some history files, found by name or by gauge. Those of one name in several files are joined, unless
/// they disagree.
/// </summary>
internal sealed class HistoryFiles
{
    private readonly IReadOnlyList<Table> _tables;
    private readonly Action<string> _note;
    private readonly SeriesCatalog _catalog;
    private readonly GaugeZones _zones;
    private readonly ILookup<string, Series> _byName;

    /// <summary>What each search gave, so that the user is told of it only once.</summary>
    private readonly Dictionary<Query, Series?> _searched = [];

    /// <param name="note">Is told of each assumption.</param>
    public HistoryFiles(IReadOnlyList<Table> tables, Action<string> note)
    {
        _tables = tables;
        _note = note;
        _catalog = new SeriesCatalog(tables, note);
        _zones = new GaugeZones(note);
        _byName = All.ToLookup(series => series.Name);
    }

    public IReadOnlyList<Series> All => _catalog.All;

    /// <summary>The time of every row, including those with empty cells, in order and each once.</summary>
    public IEnumerable<Instant> Times => _tables.SelectMany(_zones.TimesOf).Order().Distinct();

    private string ListOfNames => Suggestion.List(All.Select(series => series.Name));

    /// <summary>Finds a series as <see cref="TryFind(string, bool)"/> does, or else by part of a word.</summary>
    /// <exception cref="InputException">No series has that name, or it fits several.</exception>
    public Series Find(string name, bool isDischarge = false) => Find(name, MeasureOf(isDischarge));

    /// <inheritdoc cref="Find(string, bool)"/>
    public Series Find(string name, Measure wanted)
    {
        if (TryFindLoosely(name, wanted) is not { } series)
        {
            throw new InputException($"there is no {Missing(name, wanted)}. The series are {ListOfNames}.");
        }

        return series;
    }

    /// <summary>
    /// Finds a series by its whole name in any case, by its place (<c>town</c> finds <c>town_stage_m</c>), or by whole
    /// words of its name, its station or its file. The result is null if none fits.
    /// </summary>
    /// <exception cref="InputException">The name fits several.</exception>
    public Series? TryFind(string name, bool isDischarge = false) => TryFind(name, MeasureOf(isDischarge));

    /// <inheritdoc cref="TryFind(string, bool)"/>
    public Series? TryFind(string name, Measure wanted)
    {
        if (_byName[name].Count() == 1)
        {
            return _byName[name].First();
        }

        var query = new Query(CellText.Clean(name), wanted);
        if (!_searched.TryGetValue(query, out Series? found))
        {
            found = new SeriesSearch(_catalog, query.Name, wanted, isWholeWords: true).Find(_note);
            _searched.Add(query, found);
        }

        return found;
    }

    /// <summary>Finds the one usable discharge series that is named for the same place as a stage series.</summary>
    public Series? DischargeBeside(Series stage)
    {
        if (stage.IsDischarge)
        {
            return null;
        }

        Series[] found = [.. All.Where(series => IsUsableDischarge(series) && AreAtOnePlace(series, stage))];
        return found.Length == 1 ? found[0] : null;
    }

    /// <summary>
    /// Gives a series in its gauge's own zone, if neither its file nor the user gave one. <see cref="Times"/> follow.
    /// </summary>
    public Series InZoneOf(Gauge? gauge, Series series) => gauge is null ? series : _zones.Apply(gauge, series);

    /// <summary>Gives a series as stage in metres, and notes the unit if it had to be assumed.</summary>
    /// <param name="metresPerUnit">The unit to assume if the series names none.</param>
    /// <exception cref="InputException">It is no stage, or cannot be in the assumed unit.</exception>
    public Reading[] Stages(Series series, double metresPerUnit = 1)
    {
        Reading[] stages = series.AsStage(metresPerUnit);
        if (series.Unit is null)
        {
            AssumedUnit.Check(series, metresPerUnit);
            _note($"{series.Name.Quoted()} names no unit, and is read as {Units.NameOfLength(metresPerUnit)}.");
        }

        int leftOut = series.Values.Length - stages.Length;
        if (leftOut > 0)
        {
            _note($"{series.Name.Quoted()}: left out {leftOut} values at which no river stands.");
        }

        return stages;
    }

    /// <summary>Gives a series as a rain gauge's readings, and notes what had to be assumed.</summary>
    /// <exception cref="InputException">It is not rain.</exception>
    public Reading[] Rain(Series series, Gauge gauge)
    {
        Reading[] readings = InZoneOf(gauge, series).AsRain(gauge.Sensor);
        if (series.Unit is null)
        {
            string size = $"{gauge.Sensor.MillimetresPerUnit * gauge.Sensor.Scale:0.####} mm";
            _note($"{series.Name.Quoted()} names no unit, and 1 is read as {size} of rain.");
        }

        // A daemon's own readings say their form, and are taken as it took them.
        if (readings is [{ Form: RainForm.Amount or RainForm.Intensity }, ..] && series.Values[0].Form is null)
        {
            CheckAmounts(series, readings);
        }

        return readings;
    }

    /// <summary>Rain is never taken for a river, nor the reverse, so a name may fit only the wrong kind.</summary>
    private string Missing(string name, Measure wanted)
    {
        bool wantsRain = wanted == Measure.Rain;
        Series? other = All.FirstOrDefault(series =>
            series.IsRain != wantsRain && series.Name.Contains(name, StringComparison.OrdinalIgnoreCase)
        );
        if (other is null)
        {
            return $"series {name.Quoted()}";
        }

        return wantsRain
            ? $"series of rain {name.Quoted()}: {other.Name.Quoted()} is not named as rain"
            : $"series of a river {name.Quoted()}: {other.Name.Quoted()} is rain";
    }

    private void CheckAmounts(Series series, Reading[] readings)
    {
        if (RainAmounts.LookLikeTotals(readings))
        {
            throw new InputException(
                $"{series.Name.Quoted()} hardly ever falls, so it looks like a running total and not the rain of each "
                    + "interval. Put the word 'cumulative' in its name, as in 'hill_rain_cumulative_mm'."
            );
        }

        if (RainAmounts.AreNeverDry(readings))
        {
            _note(
                $"{series.Name.Quoted()} is never 0. A time with no reading is taken as not measured, "
                    + "so if the file lists only the wet intervals, add a 0 for each dry one."
            );
        }
    }

    /// <summary>
    /// Gives a gauge's stage in metres from a series, which may hold its discharge if it is rated. For a rain gauge it
    /// gives the <see cref="Rain"/>.
    /// </summary>
    public Reading[] Stages(Series series, Gauge gauge)
    {
        series = InZoneOf(gauge, series);
        if (gauge.IsRain)
        {
            return Rain(series, gauge);
        }

        if (gauge.HasDischargeAlone)
        {
            return EquivalentStages(series, gauge);
        }

        if (series.IsDischarge && HasRating(gauge))
        {
            return Array.ConvertAll(series.AsDischarge(), flow => RatedStage(gauge, flow));
        }

        // The gauge's unit is that of its stage only if its sensor reports the stage itself.
        bool reportsStage = gauge.Sensor is { Scale: 1, Offset: 0, Height: null };
        return Stages(series, reportsStage ? gauge.MetresPerUnit : 1);
    }

    /// <summary>Gives a configured gauge's record in metres, or null if the files lack it.</summary>
    public Reading[]? StagesOf(Gauge gauge) => SeriesOf(gauge) is { } series ? Stages(series, gauge) : null;

    /// <summary>Finds the series that a gauge's configuration names, or else the one with the gauge's id.</summary>
    public Series? SeriesOf(Gauge gauge)
    {
        if (gauge.Series is null)
        {
            return TryFind(gauge.Id, gauge.Measures) ?? RainNamedInId(gauge);
        }

        if (!_byName.Contains(gauge.Series) && _byName.Contains(gauge.Id))
        {
            return _byName[gauge.Id].First();
        }

        return TryFindLoosely(gauge.Series, gauge.Measures);
    }

    /// <summary>The series that are neither one of some that were found here, nor a part of one.</summary>
    public Series[] Besides(IEnumerable<Series> found)
    {
        // A series that was only renamed still has the very array that was read.
        IEnumerable<Series> withParts = found.SelectMany(series => (series.JoinedFrom ?? []).Append(series));
        HashSet<Reading[]> used = [.. withParts.Select(series => series.Values)];
        return [.. All.Where(series => !used.Contains(series.Values))];
    }

    /// <summary>Makes the error for a gauge whose series the files lack.</summary>
    public InputException Lacks(Gauge gauge) =>
        new(
            $"the files hold no series {(gauge.Series ?? gauge.Id).Quoted()}. They have {ListOfNames}. "
                + $"Say which one is gauge {gauge.Id.Quoted()} with 'series:' in the configuration."
        );

    private static bool IsUsableDischarge(Series series) =>
        series is { IsDischarge: true, Fault: null, Values.Length: > 0 };

    /// <summary>Series that name no place, such as "stage" and "flow", belong together only within a file.</summary>
    private static bool AreAtOnePlace(Series one, Series other) =>
        one.Place == other.Place && (one.Place.Length > 0 || one.File == other.File);

    private static bool HasRating(Gauge gauge) => gauge.StageOf(Instant.MaxValue, 0) is not null;

    private static Reading RatedStage(Gauge gauge, Reading discharge) =>
        Reading.Rounded(discharge.Time, gauge.StageOf(discharge.Time, discharge.Value) ?? 0);

    private static Measure MeasureOf(bool isDischarge) => isDischarge ? Measure.Discharge : Measure.Stage;

    private Reading[] EquivalentStages(Series series, Gauge gauge)
    {
        Reading[] discharges = series.AsDischarge();
        double unitSize = 1;
        if (series.Unit is null)
        {
            if (SeriesNames.IsStage(series.Name))
            {
                throw new InputException(
                    $"{series.File}: {series.Name.Quoted()} is a stage, "
                        + $"and gauge {gauge.Id.Quoted()} measures discharge."
                );
            }

            unitSize = gauge.Sensor.Scale == 1 ? gauge.Sensor.DischargePerUnit ?? 1 : 1;
            _note($"{series.Name.Quoted()} names no unit, and is read as {Units.NameOfDischarge(unitSize)}.");
        }

        Reading[] possible = Array.FindAll(discharges, flow => EquivalentStage.IsPossible(flow.Value * unitSize));
        if (possible.Length < discharges.Length)
        {
            _note(
                $"{series.Name.Quoted()}: left out {discharges.Length - possible.Length} values that no river carries."
            );
        }

        return Array.ConvertAll(possible, flow => EquivalentStage.OfReported(flow.Time, flow.Value * unitSize));
    }

    /// <summary>The gauge <c>town-rain</c> has the series <c>town_rain_mm</c>, even beside <c>town</c>.</summary>
    private Series? RainNamedInId(Gauge gauge)
    {
        if (!gauge.IsRain)
        {
            return null;
        }

        string place = SeriesNames.PlaceIn(gauge.Id);
        Series[] rainThere = [.. All.Where(series => series.IsRain && series.Place == place)];
        Series? found = rainThere.Length == 1 ? rainThere[0] : TryFind(place, Measure.Rain);

        // A column that is called just "town" is the river there.
        return found is { IsRain: true } ? found : null;
    }

    private Series? TryFindLoosely(string name, Measure wanted) =>
        TryFind(name, wanted) ?? new SeriesSearch(_catalog, name, wanted, isWholeWords: false).Find(_note);

    private readonly record struct Query(string Name, Measure Wanted);
}
