using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History;

/// <summary>
/// Reads one column's numbers. Whether 1,234 is about one or about a thousand is settled once the whole column has been
/// seen. Until then it is read as about one.
/// </summary>
internal sealed class NumberColumn
{
    /// <summary>Hundreds are common in a column if more than one in this many values is one.</summary>
    private const int CommonOneIn = 100;

    private readonly Dictionary<char, DoubtfulValues> _doubtfulByMark = [];
    private bool _hasHundreds;
    private bool _hasGrouping;
    private string? _conflict;

    /// <summary>The decimal mark, once a value has shown it beyond doubt.</summary>
    public char? DecimalMark { get; private set; }

    /// <param name="index">Where the caller will keep the value, so that it can be corrected later.</param>
    /// <returns>Null if the cell is no number.</returns>
    public double? Read(string cell, int index)
    {
        NumberCell number = NumberCell.Read(cell);
        _hasGrouping |= number.ShowsGrouping;
        if (number.Value is not { } value)
        {
            return null;
        }

        if (number.Mark is not { } mark)
        {
            _hasHundreds |= IsInHundreds(value);
        }
        else if (number.IsMarkDoubtful)
        {
            RememberDoubtful(mark, cell, index);
        }
        else
        {
            RememberDecimalMark(mark, cell);
        }

        return value;
    }

    /// <summary>Corrects the values whose mark turns out to group thousands.</summary>
    /// <param name="given">The decimal mark that the user gave.</param>
    /// <param name="likely">The decimal mark that the rest of the file suggests.</param>
    /// <returns>What stays in doubt, as a clause, or null if nothing does.</returns>
    public string? Settle(Span<Reading> values, char? given, char? likely)
    {
        foreach (DoubtfulValues doubtful in _doubtfulByMark.Values)
        {
            char? decimalMark = given ?? InferDecimalMark(doubtful, values, likely);
            if (decimalMark is null)
            {
                return $"the '{doubtful.Mark}' in {doubtful.FirstCell.Quoted()} may group thousands or mark decimals. "
                    + "Say which mark is the decimal one with --decimal";
            }

            if (decimalMark != doubtful.Mark)
            {
                MultiplyByThousand(values, doubtful.Indices);
            }
        }

        return given is null ? _conflict : null;
    }

    private static bool IsInHundreds(double value) => value is >= 100 and < 1000;

    private static void MultiplyByThousand(Span<Reading> values, List<int> indices)
    {
        foreach (int i in indices)
        {
            values[i] = values[i] with { Value = Math.Round(values[i].Value * 1000) };
        }
    }

    private void RememberDoubtful(char mark, string cell, int index)
    {
        if (!_doubtfulByMark.TryGetValue(mark, out DoubtfulValues? doubtful))
        {
            doubtful = new DoubtfulValues(mark, cell, []);
            _doubtfulByMark.Add(mark, doubtful);
        }

        doubtful.Indices.Add(index);
    }

    private void RememberDecimalMark(char mark, string cell)
    {
        DecimalMark ??= mark;
        if (DecimalMark != mark)
        {
            _conflict ??= $"{cell.Quoted()} has '{mark}' where earlier values have '{DecimalMark}'";
        }
    }

    /// <summary>Gives null unless the marks elsewhere and the sizes of the values agree.</summary>
    private char? InferDecimalMark(DoubtfulValues doubtful, ReadOnlySpan<Reading> values, char? likely)
    {
        char mark = doubtful.Mark;
        if (DecimalMark == mark)
        {
            return mark;
        }

        if (LookLikeThousands(doubtful, values))
        {
            char? suggested = DecimalMark ?? likely;
            return suggested == mark ? null : suggested;
        }

        bool isOnlyMark = DecimalMark is null && _doubtfulByMark.Count == 1;
        return isOnlyMark && mark == (likely ?? '.') ? mark : null;
    }

    /// <summary>Among values such as 850 and 990, a 1,020 is more likely a thousand than one.</summary>
    private bool LookLikeThousands(DoubtfulValues doubtful, ReadOnlySpan<Reading> values)
    {
        if (_hasGrouping)
        {
            return true;
        }

        double middle = values[doubtful.Indices[doubtful.Indices.Count / 2]].Value;
        if (!_hasHundreds || middle >= 100)
        {
            return false;
        }

        int wholeHundreds = values.ToArray().Count(one => double.IsInteger(one.Value) && IsInHundreds(one.Value));
        return wholeHundreds > values.Length / CommonOneIn;
    }

    /// <summary>The values in which one mark might group thousands.</summary>
    private sealed record DoubtfulValues(char Mark, string FirstCell, List<int> Indices);
}
