using FloodForecast.Formats.History.Layout;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Json;

/// <summary>A list as the headings, units and rows of a table, with what its file says around it worked in.</summary>
internal sealed class ListTable
{
    private static readonly string[] UnitSuffixes = ["_unit", "_units", "Unit", "Units", "_uom"];

    private readonly JsonList _list;
    private readonly ListFacts _facts;
    private readonly RecordColumns _columns;
    private readonly RecordColumn[] _kept;

    /// <summary>For each column of values that has one, the column of its own units.</summary>
    private readonly Dictionary<RecordColumn, RecordColumn> _unitColumns = [];

    private readonly RecordColumn[] _values;
    private readonly double? _missingValue;

    /// <summary>A quality that is stated once, for every row. It is empty if there is none.</summary>
    private readonly string[] _quality;

    /// <param name="timeHeading">The member that holds the times, if the user has named one.</param>
    public ListTable(JsonList list, ListFacts facts, string? timeHeading)
    {
        _list = list;
        _facts = facts;
        _columns = new RecordColumns(list.Records);
        _missingValue = facts.MissingValue;
        FindUnitColumns();

        RecordColumn[] times = _columns.Find(timeHeading ?? "") is { HoldsTimes: true } named
            ? [named]
            : _columns.Times;
        OtherTimes =
        [
            .. _columns.All.Where(column => column.HoldsTimes).Except(times).Select(column => column.Heading),
        ];
        _kept = [.. _columns.All.Except(_unitColumns.Values).Where(IsKept)];
        HasJustValue = _kept.Any(column => MemberNames.IsJustValue(column.Heading));
        _values = Array.FindAll(_kept, column => column.MayHoldValues && !QualityCodes.IsHeading(HeadingOf(column)));

        bool hasOwnQuality = _kept.Any(column => QualityCodes.IsHeading(HeadingOf(column)));
        _quality = !hasOwnQuality && facts.Quality is { } quality ? [quality] : [];
        Headings = [.. _kept.Select(HeadingOf), .. _quality.Select(_ => "quality")];
    }

    /// <summary>The headings of times that are not those of the readings.</summary>
    public string[] OtherTimes { get; }

    /// <summary>
    /// Whether it has a column that is called only "value" or the like, so that the list's name is its name.
    /// </summary>
    public bool HasJustValue { get; }

    public string[] Headings { get; }

    public IEnumerable<Row> Rows => _list.Records.Select(RowOf).Where(row => !row.IsEmpty);

    public string[] ColumnUnits => [.. _kept.Select(column => UnitOf(column) ?? ""), .. _quality.Select(_ => "")];

    /// <summary>Gives the member behind a heading that was replaced, or else null.</summary>
    public string? MemberBehind(string heading) =>
        _kept.Where((column, i) => Headings[i] == heading && column.Heading != heading).FirstOrDefault()?.Heading;

    /// <summary>
    /// A unit that is stated for a whole list is not that of its battery, nor a length that of its flow.
    /// </summary>
    private static bool Fits(string unit, string name)
    {
        if (!Units.IsKnown(unit))
        {
            return true;
        }

        bool isOtherKind = Units.Discharge.ContainsKey(unit)
            ? SeriesNames.IsStage(name)
            : SeriesNames.IsDischarge(name, null);
        return !isOtherKind && !SeriesNames.IsOtherQuantity(name) && SeriesNames.UnitIn(name) is null;
    }

    private void FindUnitColumns()
    {
        foreach (RecordColumn column in _columns.All.Where(column => !MemberNames.IsJustValue(column.Heading)))
        {
            IEnumerable<RecordColumn?> found = UnitSuffixes
                .Select(suffix => column.Heading + suffix)
                .Append($"unit_{column.Heading}")
                .Select(_columns.Find);
            if (found.FirstOrDefault(units => units is not null) is { } units)
            {
                _unitColumns.Add(column, units);
            }
        }
    }

    /// <summary>What the first row says of the whole list is no column.</summary>
    private bool IsKept(RecordColumn column)
    {
        bool describesList = _list.IsDescribedByFirstRow && column.IsConstant && column.HoldsWords;
        return !OtherTimes.Contains(column.Heading) && !(describesList && !MemberNames.IsJustValue(column.Heading));
    }

    /// <summary>Gives the heading by which the table reader knows what a column holds.</summary>
    private string HeadingOf(RecordColumn column)
    {
        if (column.HoldsTimes)
        {
            return JsonCells.IsDate(column.First) ? column.Heading : "time";
        }

        if (HasJustValue && column.Heading is "q" or "Q" or "resultQuality")
        {
            return "quality";
        }

        return column.HoldsWords ? HeadingOfWords(column) : _facts.NameOf(column.Heading) ?? column.Heading;
    }

    private static string HeadingOfWords(RecordColumn column)
    {
        if (ListFacts.NamesUnit(column.Heading) && column.Heading != "unit_of_measure")
        {
            return "unit";
        }

        return ListFacts.NamesStation(column.Member) ? column.Member : column.Heading;
    }

    private string? UnitOf(RecordColumn column)
    {
        if (!_values.Contains(column))
        {
            return null;
        }

        if (_unitColumns.TryGetValue(column, out RecordColumn? units))
        {
            return units.IsConstant ? units.First : null;
        }

        if (column.Unit.Length > 0)
        {
            return column.HasSeveralUnits ? null : column.Unit;
        }

        return _facts.UnitOf(column.Member) ?? _facts.UnitOf(HeadingOf(column)) ?? ListsUnitFor(column);
    }

    private string? ListsUnitFor(RecordColumn column)
    {
        bool isTheValue = MemberNames.IsJustValue(column.Heading);
        if (HasJustValue && !isTheValue)
        {
            return null;
        }

        string? own = _facts.UnitOf(_list.Scope.Name);
        string name = isTheValue ? _list.Scope.Name : HeadingOf(column);
        return own ?? (_facts.Unit is { } unit && Fits(unit, name) ? unit : null);
    }

    private Row RowOf(JsonRecord record)
    {
        string[] all = _columns.CellsOf(record);
        return new Row(record.Line, [.. _kept.Select(column => CellOf(column, all)), .. _quality]);
    }

    private string CellOf(RecordColumn column, string[] all)
    {
        string cell = all[column.Place];
        if (_missingValue is not null && NumberCell.ValueOf(cell) == _missingValue)
        {
            return "NaN";
        }

        if (
            _unitColumns.TryGetValue(column, out RecordColumn? units)
            && !units.IsConstant
            && !NumberCell.IsMissing(cell)
        )
        {
            return $"{cell} {all[units.Place]}".Trim();
        }

        // A row that starts with '#' would be taken for a comment.
        return cell.StartsWith('#') && !NumberCell.IsMissing(cell) ? cell.TrimStart('#') : cell;
    }
}
