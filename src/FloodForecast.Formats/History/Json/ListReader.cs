using FloodForecast.Forecasting;
using FloodForecast.Formats.History.Dialects;
using FloodForecast.Formats.History.Layout;
using FloodForecast.Formats.History.Tables;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Json;

/// <summary>Hands one list to the table reader, and names its series by where the list stands.</summary>
internal sealed class ListReader
{
    private const int SecondsPerMinute = 60;
    private const int SecondsPerHour = 3600;
    private const int LargestOffsetHours = 14;
    private const int MostAliases = 10;

    private readonly JsonList _list;
    private readonly HistorySource _file;
    private readonly ListTable _table;
    private readonly bool _isAlone;
    private readonly string _subject;
    private readonly string[] _aliases;

    /// <param name="isAlone">Whether it is its file's only list.</param>
    public ListReader(JsonList list, HistorySource file, bool isAlone)
    {
        _list = list;
        _file = file;
        _isAlone = isAlone;
        Facts = new ListFacts(list.Scope);
        _table = new ListTable(list, Facts, file.Options.TimeColumn);
        _subject = Subject();
        _aliases = [.. Facts.Names.Concat(TellingSteps).Distinct().Take(MostAliases)];
    }

    public ListFacts Facts { get; }

    public JsonScope Scope => _list.Scope;

    /// <summary>What the last reading assumed and left out.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>The steps of its path that mean something, such as a station or a quantity.</summary>
    private string[] TellingSteps => Array.FindAll(Scope.Steps, step => !MemberNames.IsFiller(step));

    /// <param name="qualifier">Goes before each name, to tell it from those of another list. It may be empty.</param>
    /// <exception cref="InputException">A row cannot be read.</exception>
    public Table Read(string qualifier)
    {
        Notes.Clear();
        HistoryOptions options = _file.Options with { Note = Notes.Add, Zone = ChooseZone() };
        var file = new HistorySource(_file.Rewind(), _file.Path, options);
        var source = new TableSource(file, _file.Stem, FindLayout()) { Relabel = label => Relabel(label, qualifier) };
        Table table = TableReader.Read(source, _table.Rows);
        RequireKnownZone(table);
        NoteWhatWasNotUsed(file, table);
        return table;
    }

    private static string Join(IEnumerable<string?> parts) =>
        string.Join('_', parts.Where(part => !string.IsNullOrEmpty(part)).Distinct());

    /// <summary>
    /// A bare number is in hours or in seconds. Minutes have either sign, so they must say that they are.
    /// </summary>
    private static DateTimeZone? ZoneIn(Fact fact)
    {
        if (fact.Text is ['+' or '-', _, _, _, _] || NumberCell.ValueOf(fact.Text) is not { } number)
        {
            return Zones.Find(fact.Text) ?? Zones.In(fact.Text);
        }

        double seconds = Math.Abs(number) switch
        {
            _ when fact.Name.EndsWith("minutes", StringComparison.Ordinal) => number * SecondsPerMinute,
            <= LargestOffsetHours => number * SecondsPerHour,
            >= SecondsPerHour => number,
            _ => double.NaN,
        };
        bool isOffset = Math.Abs(seconds) <= LargestOffsetHours * SecondsPerHour;
        return isOffset ? DateTimeZone.ForOffset(Offset.FromSeconds((int)seconds)) : null;
    }

    /// <summary>
    /// A zone's name may be only the station's, and not that of the times, so the user's comes first.
    /// </summary>
    private DateTimeZone? ChooseZone()
    {
        if (Facts.Zone is not { } fact || ZoneIn(fact) is not { } stated)
        {
            return _file.Options.Zone;
        }

        return ListFacts.IsUtcOffset(fact) ? stated : _file.Options.Zone ?? stated;
    }

    private void RequireKnownZone(Table table)
    {
        bool hasLocalTimes = table.Series.Any(series => series.Zone != SeriesBuilder.ZoneAsWritten);
        if (!hasLocalTimes || Facts.Zone is not { } fact)
        {
            return;
        }

        if (ChooseZone() is not { } used)
        {
            throw new InputException(
                $"{_file.Path}: it gives its time zone as {fact.Text.Quoted()}, which is not known. Use --time-zone."
            );
        }

        if (used.Id != ZoneIn(fact)?.Id)
        {
            Notes.Add($"{_file.Path}: the file itself points to {fact.Text.Quoted()}, which --time-zone overrules.");
        }
    }

    private TableLayout FindLayout()
    {
        string[] headings = _table.Headings;
        Row[] sample = [.. _table.Rows.Take(TableLayout.HeadLength)];
        TimeColumns times = sample
            .Select((_, i) => TimeColumnFinder.Find(headings, sample, i, _file.Options.TimeColumn))
            .FirstOrDefault(found => found is not null)
            ?? throw _file.HoldsNoSeries($"the times in {Scope.Path.Quoted()} cannot be read");
        return new TableLayout(Titles: [], headings, _table.ColumnUnits, times, sample);
    }

    private SeriesLabel Relabel(SeriesLabel label, string qualifier)
    {
        string name = Join([qualifier, NameOf(label.Name)]);
        string? heading = _list.IsPlain ? label.Name : null;
        string?[] aliases = [label.Description, heading, _table.MemberBehind(label.Name), .. _aliases];
        return label with
        {
            Name = name,
            Unit = label.Unit ?? UnitInOwnName(label.Name),
            Description = string.Join(' ', aliases.Where(alias => !string.IsNullOrEmpty(alias) && alias != name)),
        };
    }

    /// <summary>A list called <c>level_cm</c> gives its unit to its values, and not to its other columns.</summary>
    private string? UnitInOwnName(string columnName)
    {
        bool isOtherColumn = _table.Headings.Contains(columnName) && !MemberNames.IsJustValue(columnName);
        return _table.HasJustValue && !isOtherColumn ? SeriesNames.UnitIn(_subject) : null;
    }

    /// <param name="given">What the table reader calls the series: a heading, or a station from a column.</param>
    private string NameOf(string given)
    {
        bool isPlainTable = _list.IsPlain && _isAlone;
        if (MemberNames.IsJustValue(given))
        {
            string fallback = isPlainTable ? given : _file.Stem;
            return _subject.Length > 0 ? _subject : fallback;
        }

        if (_table.HasJustValue && !_table.Headings.Contains(given))
        {
            return Join([given, Facts.Quantity, .. isPlainTable ? [] : TellingSteps]);
        }

        if (isPlainTable)
        {
            return given;
        }

        return Join([_isAlone && !_table.HasJustValue ? Facts.Station : _subject, given]);
    }

    /// <summary>
    /// Names the list as a whole. Titles and ids serve where the station or the quantity is not stated.
    /// </summary>
    private string Subject()
    {
        IEnumerable<string> titles = Facts.Station is null || Facts.Quantity is null ? Facts.Titles : [];
        string subject = Join([Facts.Station, .. titles, .. TellingSteps, Facts.Quantity]);
        return subject.Length > 0 ? subject : Facts.Identifier ?? "";
    }

    private void NoteWhatWasNotUsed(HistorySource file, Table table)
    {
        if (_table.OtherTimes.Length > 0)
        {
            file.Note($"left out other times than those of the readings: {Suggestion.List(_table.OtherTimes)}.");
        }

        bool lacksUnits = table.Series.All(series => series.Unit is null);
        foreach (Fact fact in lacksUnits ? Facts.Scales.Concat(Facts.OfUnits) : Facts.Scales)
        {
            file.Note($"it gives {fact.Name.Quoted()} as {fact.Text.Quoted()}, which is not applied to its values.");
        }
    }
}
