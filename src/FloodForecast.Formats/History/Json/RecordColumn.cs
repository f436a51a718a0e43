using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Json;

/// <summary>One column of a list's records, with what its cells have shown of it.</summary>
/// <param name="member">The name of its own member, without those that lead to it.</param>
/// <param name="place">Its index among the columns.</param>
internal sealed class RecordColumn(string heading, string member, int place)
{
    private bool _holdsNumbers;

    public string Heading => heading;

    public string Member => member;

    public int Place => place;

    /// <summary>Its first cell that is no gap. It is empty if there is none.</summary>
    public string First { get; private set; } = "";

    /// <summary>Whether every cell that is not empty is the same.</summary>
    public bool IsConstant { get; private set; } = true;

    /// <summary>The first unit that was stated with a cell, or an empty one.</summary>
    public string Unit { get; private set; } = "";

    public bool HasSeveralUnits { get; private set; }

    public int FilledCount { get; private set; }

    public bool HoldsTimes { get; private set; }

    public bool HoldsWords => First.Length > 0 && !_holdsNumbers && !HoldsTimes;

    public bool HoldsNumbers => _holdsNumbers && !HoldsTimes;

    /// <summary>A column with only gaps may, and so may words under "value", of which the user must be told.</summary>
    public bool MayHoldValues => HoldsNumbers || First.Length == 0 || MemberNames.IsJustValue(heading);

    public void Take(JsonRecord.Cell cell)
    {
        if (
            cell.Text.Length == 0
            || (First.Length == 0 && NumberCell.IsMissing(cell.Text) && !ListFacts.NamesUnit(member))
        )
        {
            return;
        }

        FilledCount++;
        if (First.Length == 0)
        {
            First = cell.Text;
            HoldsTimes = JsonCells.IsDate(First) || (MemberNames.IsTime(member) && JsonCells.IsTimeInDigits(First));
        }

        IsConstant &= cell.Text == First;
        Unit = Unit.Length == 0 ? cell.Unit : Unit;
        HasSeveralUnits |= cell.Unit.Length > 0 && cell.Unit != Unit;
        _holdsNumbers = _holdsNumbers || (!HoldsTimes && IsNumber(cell.Text));
    }

    private static bool IsNumber(string cell) =>
        NumberCell.ValueOf(cell) is not null || NumberCell.TrySplitUnit(cell, out _, out _);
}
