using System.Runtime.InteropServices;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History;

/// <summary>
/// Gathers one series from any format. It reads the numbers, leaves out the missing ones, and puts the rest in order
/// and in SI.
/// </summary>
internal sealed class SeriesBuilder(string name, HistorySource file)
{
    /// <summary>The zone of a series in which every time has its own offset.</summary>
    public const string ZoneAsWritten = "as written";

    private readonly HistoryOptions _options = file.Options;
    private readonly List<Reading> _values = [];
    private readonly NumberColumn _numbers = new();

    /// <summary>The values that were written with a unit after them, and where each is among the values.</summary>
    private readonly List<(int Index, double UnitSize)> _valuesWithUnits = [];

    private bool _isUnitFromCells;
    private bool _hasSeveralUnits;
    private string? _fault;
    private int _missingCount;
    private int _rejectedCount;
    private int _spoiltCount;

    public string? Unit { get; set; } = SeriesNames.UnitIn(name);

    public string Description { get; init; } = "";

    public string Zone { get; set; } = ZoneAsWritten;

    /// <summary>The number with which the file itself marks a missing value.</summary>
    public double? MissingValue { get; init; }

    /// <summary>The marks for no value that the file's titles declare.</summary>
    public string[] DeclaredMarks { get; init; } = [];

    /// <summary>
    /// What reads its times, if they may be local ones. A gauge's own zone can then be applied later.
    /// </summary>
    public LocalClock? Clock { get; set; }

    /// <summary>Its numbers so far, in the order that they were written.</summary>
    public IReadOnlyList<Reading> Written => _values;

    /// <summary>The times that were left out for their years, once it is built.</summary>
    public Instant[] StrayTimes { get; private set; } = [];

    /// <summary>The decimal mark, once a value has shown it beyond doubt.</summary>
    public char? DecimalMark => _numbers.DecimalMark;

    /// <summary>An abbreviation with no usual meaning, which only a gauge's own zone can still settle.</summary>
    private string? ZoneInDoubt =>
        Clock?.AmbiguousZone is { } zone && ZoneAbbreviations.UsualOffset(zone) is null ? zone : null;

    /// <summary>Takes one value, in any order of time. One that cannot be read becomes the series' fault.</summary>
    /// <param name="isRejected">Whether the file's own quality code condemns it.</param>
    public void Add(Instant time, string cell, int line, bool isRejected = false)
    {
        if (isRejected)
        {
            _rejectedCount++;
        }
        else if (_options.Missing.Contains(cell))
        {
            _missingCount++;
        }
        else if (_numbers.Read(cell, _values.Count) is { } value)
        {
            _values.Add(new Reading(time, value));
        }
        else
        {
            AddText(time, cell, line);
        }
    }

    /// <summary>Finishes the series. It is called once.</summary>
    /// <param name="likelyMark">The decimal mark that the rest of the file suggests.</param>
    public Series Build(char? likelyMark = '.')
    {
        SettleDecimalMark(likelyMark);
        string? unit = SettledUnit();
        ConvertToSi(SizeInSi(unit));
        LeaveOutStrayYears();
        NoteWhatWasLeftOut();
        NoteAmbiguousZone();

        Reading[]? written = Clock is { IsOpen: true } && !TimeOrder.IsInOrder(_values) ? [.. _values] : null;
        var empty = new Series(name, file.Path, [], _fault)
        {
            Unit = unit,
            Description = Description,
            Zone = Zone,
        };
        Series series = TimeOrder.Fill(empty, _values, _options.Note);
        if (ZoneInDoubt is { } doubtful)
        {
            series = series with { Fault = series.Fault ?? $"{file.Path}: {ZoneAbbreviations.Objection(doubtful)}." };
        }

        return Clock is { IsOpen: true }
            ? series with
            {
                OpenTimes = new OpenTimes(written ?? series.Values, Clock, _fault),
            }
            : series;
    }

    private static bool AreOfOneQuantity(string one, string other) =>
        Units.IsKnown(one) && Units.Length.ContainsKey(one) == Units.Length.ContainsKey(other);

    /// <summary>Gives 1 for a unit that is not known, whose values stay as written.</summary>
    private double SizeInSi(string? unit)
    {
        if (unit is null)
        {
            return 1;
        }

        if (SeriesNames.IsRain(name, unit))
        {
            return Units.Rain.TryGetValue(unit, out double millimetres) ? millimetres : Units.RainRate[unit];
        }

        return Units.Length.TryGetValue(unit, out double metres) ? metres : Units.Discharge.GetValueOrDefault(unit, 1);
    }

    /// <summary>Takes a cell that is no plain number: one with its unit, a word for no value, or a fault.</summary>
    private void AddText(Instant time, string cell, int line)
    {
        if (NumberCell.TrySplitUnit(cell, out string number, out string unit))
        {
            AddWithUnit(time, number, unit, line);
        }
        else if (NumberCell.IsMissing(cell) || DeclaredMarks.Contains(cell))
        {
            _missingCount += cell.Length > 0 ? 1 : 0;
        }
        else if (CellText.Clean(cell) is { } clean && clean != cell)
        {
            Add(time, clean, line);
        }
        else if (IsSpoiltNumber(cell) && _spoiltCount++ < StrayBytes.MostInSeries)
        {
            file.Note($"left out {cell.Quoted()} on line {line}, which has a stray byte.");
        }
        else
        {
            Fail(line, $"{cell.Quoted()} is not a plain number. If it marks a missing value, name it with --missing");
        }
    }

    private bool IsSpoiltNumber(string cell) =>
        file.MayHaveStrayBytes && StrayBytes.Without(cell) is { } rest && NumberCell.ValueOf(rest) is not null;

    private void AddWithUnit(Instant time, string number, string unit, int line)
    {
        _isUnitFromCells |= Unit is null;
        Unit ??= unit;
        if (!AreOfOneQuantity(Unit, unit) || SeriesNames.IsRain(name, Unit) != SeriesNames.IsRain(name, unit))
        {
            Fail(line, $"a value is in {unit.Quoted()}, and the others are in {Unit.Quoted()}");
            return;
        }

        int index = _values.Count;
        Add(time, number, line);
        if (_values.Count > index)
        {
            _hasSeveralUnits |= SizeInSi(unit) != SizeInSi(Unit);
            _valuesWithUnits.Add((index, SizeInSi(unit)));
        }
    }

    private void Fail(int line, string cause) => _fault ??= $"{file.Path}:{line}: in column {name.Quoted()}, {cause}.";

    private void SettleDecimalMark(char? likelyMark)
    {
        string? doubt = _numbers.Settle(CollectionsMarshal.AsSpan(_values), _options.DecimalMark, likelyMark);
        if (doubt is not null)
        {
            _fault ??= $"{file.Path}: in column {name.Quoted()}, {doubt}.";
        }
    }

    /// <summary>The user's unit stands in for none, and for one that nobody here has heard of.</summary>
    private string? SettledUnit()
    {
        if (Unit is null)
        {
            return UsersUnitIfItFits();
        }

        if (!Units.IsUnheardOf(Unit) || UsersUnitIfItFits() is not { } given)
        {
            return Unit;
        }

        file.NoteOnce($"{Unit.Quoted()} is not a known unit, and is read as {given}, as --unit says.");
        return given;
    }

    /// <summary>A unit of length is not given to a series that is named as a discharge or a temperature.</summary>
    private string? UsersUnitIfItFits()
    {
        if (_options.Unit is not { } given || SeriesNames.IsOtherQuantity(name))
        {
            return null;
        }

        if (SeriesNames.IsRain(name, unit: null))
        {
            return Units.Rain.ContainsKey(given) ? given : null;
        }

        return Units.Discharge.ContainsKey(given) == SeriesNames.IsDischarge(name, unit: null) ? given : null;
    }

    /// <summary>Leaves out the numbers that mark a gap, which can be told only as they were written.</summary>
    private void ConvertToSi(double unitSize)
    {
        Span<Reading> values = CollectionsMarshal.AsSpan(_values);
        var gaps = new NumericGaps(values, unitSize);
        IEnumerable<double?> marks = _options.Missing.Concat(DeclaredMarks).Select(NumberCell.ValueOf);
        double[] named = [.. marks.Append(MissingValue).OfType<double>()];
        int kept = 0;
        int next = 0;
        for (int i = 0; i < values.Length; i++)
        {
            bool hasUnit = next < _valuesWithUnits.Count && _valuesWithUnits[next].Index == i;
            double size = hasUnit ? _valuesWithUnits[next++].UnitSize : unitSize;
            double value = values[i].Value;
            if (gaps.IsGap(value) || named.AsSpan().Contains(value))
            {
                continue;
            }

            if (!hasUnit && value != 0 && _isUnitFromCells && _hasSeveralUnits)
            {
                _fault ??= $"{file.Path}: in column {name.Quoted()}, {value} has no unit, and the others have several.";
            }

            values[kept++] = Reading.Rounded(values[i].Time, value * size);
        }

        _missingCount += values.Length - kept;
        CollectionsMarshal.SetCount(_values, kept);
    }

    private void LeaveOutStrayYears()
    {
        Instant[] found = StrayYears.In(_values);
        if (found.Length == 0)
        {
            return;
        }

        string first = found[0].Iso();
        if (2 * found.Length > _values.Count)
        {
            _fault ??=
                $"{file.Path}: {name.Quoted()} is dated after {StrayYears.LastYear}, as at {first}. "
                + "Correct its years, or name other times with --time-column.";
            return;
        }

        // A logger whose clock has jumped ends its file so. The daemon stores those readings, flagged.
        if (_values[^found.Length..].Select(reading => reading.Time).SequenceEqual(found))
        {
            _options.Note(
                $"{name.Quoted()} ends with times after {StrayYears.LastYear}, from {first}. Check their years."
            );
            return;
        }

        StrayTimes = found;
        HashSet<Instant> strays = [.. found];
        int count = _values.RemoveAll(reading => strays.Contains(reading.Time));
        _options.Note($"{name.Quoted()}: left out {count} value(s) whose year seems mistyped, as at {first}.");
    }

    private void NoteAmbiguousZone()
    {
        if (Clock is { IsOpen: true, AmbiguousZone: { } zone } && ZoneInDoubt is null)
        {
            string unless = _options.HasGaugeZones ? ", unless a gauge's time_zone says otherwise" : "";
            file.NoteOnce(
                $"{zone.Quoted()} has several meanings, and is read as {Zones.Fixed(zone)?.Id}{unless}. "
                    + "Use --time-zone to name the zone."
            );
        }
    }

    private void NoteWhatWasLeftOut()
    {
        if (_fault is not null || _missingCount + _rejectedCount == 0)
        {
            return;
        }

        string missing = $"{_missingCount} values that are marked missing";
        string leftOut = (_missingCount, _rejectedCount) switch
        {
            (_, 0) => missing,
            (0, _) => $"{_rejectedCount} values by their quality code",
            _ => $"{missing}, and {_rejectedCount} by their quality code",
        };
        _options.Note($"{name.Quoted()}: left out {leftOut}.");
    }
}
