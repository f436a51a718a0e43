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

    /// <summary>A number beyond this, in any unit, is taken for a mark of a missing value.</summary>
    private const double LargestValue = 1e15;

    private const double MetresPerCentimetre = 0.01;

    private readonly HistoryOptions _options = file.Options;
    private readonly List<Reading> _values = [];
    private readonly NumberColumn _numbers = new();
    private string? _fault;
    private int _missingCount;
    private int _rejectedCount;

    public string? Unit { get; set; } = SeriesNames.UnitIn(name);

    public string Description { get; init; } = "";

    public string Zone { get; set; } = ZoneAsWritten;

    /// <summary>The number with which the file itself marks a missing value.</summary>
    public double? MissingValue { get; init; }

    /// <summary>The decimal mark, once a value has shown it beyond doubt.</summary>
    public char? DecimalMark => _numbers.DecimalMark;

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
        string? unit = Unit ?? UsersUnitIfItFits();
        double unitSize = SizeInSi(unit);
        RemoveMissingMarks(unitSize);
        foreach (ref Reading reading in CollectionsMarshal.AsSpan(_values))
        {
            reading = Reading.Rounded(reading.Time, reading.Value * unitSize);
        }

        NoteWhatWasLeftOut();
        var series = new Series(name, file.Path, [], _fault)
        {
            Unit = unit,
            Description = Description,
            Zone = Zone,
        };
        return TimeOrder.Fill(series, _values, _options.Note);
    }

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
            Unit ??= unit;
            if (Unit.Equals(unit, StringComparison.OrdinalIgnoreCase))
            {
                Add(time, number, line);
                return;
            }
        }

        if (!NumberCell.IsMissing(cell))
        {
            _fault ??=
                $"{file.Path}:{line}: in column {name.Quoted()}, {cell.Quoted()} is not a plain number. "
                + "If it marks a missing value, name it with --missing.";
        }
        else if (cell.Length > 0)
        {
            _missingCount++;
        }
    }

    private void SettleDecimalMark(char? likelyMark)
    {
        string? doubt = _numbers.Settle(CollectionsMarshal.AsSpan(_values), _options.DecimalMark, likelyMark);
        if (doubt is not null)
        {
            _fault ??= $"{file.Path}: in column {name.Quoted()}, {doubt}.";
        }
    }

    /// <summary>A unit of length is not given to a series that is named as a discharge, nor the reverse.</summary>
    private string? UsersUnitIfItFits()
    {
        if (_options.Unit is not { } given)
        {
            return null;
        }

        if (SeriesNames.IsRain(name, unit: null))
        {
            return Units.Rain.ContainsKey(given) ? given : null;
        }

        return Units.Discharge.ContainsKey(given) == SeriesNames.IsDischarge(name, unit: null) ? given : null;
    }

    /// <summary>
    /// 9999 is a logger's mark for a failure, and also a stage in millimetres or a great river's flow. It is a value
    /// only within the range of the others. A negative mark is a value only in centimetres or a smaller unit.
    /// </summary>
    private void RemoveMissingMarks(double unitSize)
    {
        double least = double.MaxValue;
        double most = double.MinValue;
        foreach (Reading reading in _values.Where(reading => !ReadingScreen.IsMissingMark(reading.Value)))
        {
            least = Math.Min(least, reading.Value);
            most = Math.Max(most, reading.Value);
        }

        _missingCount += _values.RemoveAll(reading => IsMissing(reading.Value));

        bool IsMissing(double value)
        {
            bool isImplausible = value < least || value > most || (value < 0 && unitSize > MetresPerCentimetre);
            bool isLoggersMark = isImplausible && ReadingScreen.IsMissingMark(value);
            return isLoggersMark || value == MissingValue || Math.Abs(value) > LargestValue;
        }
    }

    private void NoteWhatWasLeftOut()
    {
        if (_fault is not null || _missingCount + _rejectedCount == 0)
        {
            return;
        }

        string rejected = _rejectedCount > 0 ? $", and {_rejectedCount} by their quality code" : "";
        _options.Note($"{name.Quoted()}: left out {_missingCount} values that are marked missing{rejected}.");
    }
}
