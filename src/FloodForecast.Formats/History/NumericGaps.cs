using System.Collections.Frozen;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History;

/// <summary>
/// Tells which of a series' numbers, as written, stand for no value. 9999 is a logger's mark for a failure, and also a
/// stage in millimetres or a great river's flow, so most marks are judged by the range of the other values.
/// </summary>
internal sealed class NumericGaps
{
    /// <summary>A number beyond this, in any unit, is a mark.</summary>
    private const double LargestValue = 1e15;

    /// <summary>No long mark is nearer to zero than this, which spares most values any further look.</summary>
    private const double SmallestMark = 28;

    private const double MetresPerCentimetre = 0.01;

    /// <summary>
    /// A rarer mark must be this many times the size of every value, since a flood may well reach 888.
    /// </summary>
    private const double TimesBeyondValues = 10;

    /// <summary>A short mark that was converted and rounded is still this close, as a share of itself.</summary>
    private const double RoundingShare = 5e-4;

    private const double CubicFoot = Units.Foot * Units.Foot * Units.Foot;

    private static readonly double[] RarerSizes =
    [
        // The ends of 16-bit numbers, with a logger's decimals.
        32.767,
        327.67,
        3276.7,
        327.68,
        3276.8,
        65.535,
        655.35,
        6553.5,
        99.99,
        99.999,
        888,
        888.8,
        888.88,
        999,
        999.9,
        999.99,
        999.999,
        6999,
        7777,
        7999,
        8888,
        9998,
        9999.9,
        9999.99,
        9999.999,
        88888,
        99999.9,
        99999.99,
        888888,
    ];

    private static readonly FrozenSet<double> RarerMarks = [.. RarerSizes, .. RarerSizes.Select(size => -size)];

    /// <summary>These are within reach of a low tide, so they are marks only if no value is half as low.</summary>
    private static readonly double[] ShortMarks = [-9.9, -9.99, -9.999];

    private static readonly double[] ConvertedMarks =
    [
        -999 * CubicFoot,
        -9999 * CubicFoot,
        -999 * Units.Foot,
        -9999 * Units.Foot,
    ];

    private readonly double _least = double.MaxValue;
    private readonly double _most = double.MinValue;
    private readonly double _unitSize;

    /// <param name="values">As written.</param>
    /// <param name="unitSize">The size in SI of the unit that they are written in.</param>
    public NumericGaps(ReadOnlySpan<Reading> values, double unitSize)
    {
        _unitSize = unitSize;
        foreach (Reading reading in values)
        {
            if (!MayBeMark(reading.Value))
            {
                _least = Math.Min(_least, reading.Value);
                _most = Math.Max(_most, reading.Value);
            }
        }
    }

    public bool IsGap(double value)
    {
        if (!MayBeMark(value))
        {
            return false;
        }

        if (IsUsualMark(value))
        {
            // A negative mark can be a value only in centimetres or a smaller unit.
            return value < _least || value > _most || (value < 0 && _unitSize > MetresPerCentimetre);
        }

        bool hasValues = _least <= _most;
        if (IsShortMark(value))
        {
            return hasValues && _least > value / 2;
        }

        bool isFarBelow = value < 0 && value < TimesBeyondValues * Math.Min(_least, 0);
        bool isFarAbove = value > TimesBeyondValues * Math.Max(Math.Abs(_least), Math.Abs(_most));
        return hasValues && (isFarBelow || isFarAbove);
    }

    private static bool MayBeMark(double value) =>
        IsShortMark(value) || (Math.Abs(value) >= SmallestMark && (IsUsualMark(value) || IsRarerMark(value)));

    private static bool IsShortMark(double value) => value < 0 && ShortMarks.AsSpan().Contains(value);

    private static bool IsUsualMark(double value) =>
        ReadingScreen.IsMissingMark(value) || GapMarks.IsGap(value) || Math.Abs(value) > LargestValue;

    private static bool IsRarerMark(double value) =>
        RarerMarks.Contains(value) || (value < 0 && IsConvertedMark(value));

    private static bool IsConvertedMark(double value) =>
        Array.Exists(ConvertedMarks, mark => Math.Abs(value - mark) <= RoundingShare * -mark);
}
