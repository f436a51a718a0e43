using System.Globalization;
using FloodForecast.Formats.History.Agencies;
using FloodForecast.Formats.History.Dialects;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Xml;

/// <summary>
/// The XML of Hilltop, in which New Zealand's councils keep their records, in standard time all year.
/// </summary>
internal sealed class HilltopReader(HistorySource file) : IXmlSeriesReader
{
    private const int StandardTimeHours = 12;

    /// <summary>The national quality code of a missing record.</summary>
    private const string MissingCode = "100";

    /// <summary>Times in "mowsecs" count seconds from here.</summary>
    private static readonly LocalDateTime Epoch = new(1940, 1, 1, 0, 0);

    private readonly SeriesSet _all = new(file)
    {
        ImpliedZone = DateTimeZone.ForOffset(Offset.FromHours(StandardTimeHours)),
    };

    /// <summary>The text of the present measurement's description, by its element and its item's number.</summary>
    private readonly Dictionary<(string Element, string Item), string> _header = [];

    /// <summary>The text of the present entry's elements, by their names.</summary>
    private readonly Dictionary<string, string> _entry = [];

    private string _site = "";
    private string _source = "";
    private string _item = "";
    private bool _countsSeconds;

    public string Format => "Hilltop XML";

    public void Enter(XmlCursor xml)
    {
        switch (xml.Name)
        {
            case "Measurement":
                _header.Clear();
                _site = xml["SiteName"] ?? "";
                _source = xml["DataSourceName"] ?? "";
                _item = "";
                break;
            case "DataSource":
                _source = xml["Name"] ?? "";
                break;
            case "ItemInfo":
                _item = xml["ItemNumber"] ?? "1";
                break;
            case "Data":
                _countsSeconds = xml["DateFormat"] == "mowsecs";
                break;
            case "E":
                _entry.Clear();
                break;
            default:
                break;
        }
    }

    public void Leave(XmlCursor xml)
    {
        switch (xml.Parent, xml.Name)
        {
            case ("DataSource", "TSType"):
                _header[(xml.Name, "")] = xml.Text;
                break;
            case ("ItemInfo", _):
                _header[(xml.Name, _item)] = xml.Text;
                break;
            case ("E", _):
                _entry[xml.Name == "Value" ? "I1" : xml.Name] = xml.Text;
                break;
            case ("Data", "E"):
                AddEntry(xml.Line);
                _entry.Clear();
                break;
            case ("Data", "V"):
                AddPair(xml.Text, xml.Line);
                break;
            default:
                break;
        }
    }

    public Table Build() => _all.Build(Format);

    /// <summary>A short entry has its time, a space and one value.</summary>
    private void AddPair(string pair, int line)
    {
        int space = pair.LastIndexOf(' ');
        Add("1", pair[..Math.Max(space, 0)], pair[(space + 1)..], line);
    }

    private void AddEntry(int line)
    {
        foreach ((string element, string value) in _entry.Where(element => element.Key.StartsWith('I')))
        {
            Add(element[1..], _entry.GetValueOrDefault("T", ""), value, line);
        }
    }

    private void Add(string item, string time, string value, int line)
    {
        string name = SeriesSet.NameOf(_site, Said("ItemName", item) ?? _source);
        if (WhyLeftOut(item) is { } reason)
        {
            _all.Remark($"left out {reason}", name);
            return;
        }

        string key = $"{name}\n{_source}\n{item}\n{Said("Units", item)}";
        ClockedSeries series = _all.Find(key) ?? _all.Start(key, new SeriesLabel(name, Said("Units", item), _source));
        string quality = _entry.GetValueOrDefault($"Q{item}", "");
        series.Add(TimeOf(time), value, line, isRejected: quality == MissingCode || _all.IsBad(quality));
    }

    private string? WhyLeftOut(string item)
    {
        if (Said("TSType", "") is not (null or "StdSeries"))
        {
            return "the separate quality codes and check readings of";
        }

        if (Said("ItemFormat", item) is "S" or "D")
        {
            return "items that are text or dates";
        }

        return NumberCell.ValueOf(Said("Divisor", item) ?? "") is null or 1 ? null : "items that have a divisor";
    }

    private string? Said(string element, string item) => _header.GetValueOrDefault((element, item));

    private Timestamp TimeOf(string text) =>
        _countsSeconds
            ? new Timestamp(Epoch.PlusSeconds(long.Parse(text, CultureInfo.InvariantCulture)), Offset: null)
            : Timestamp.Parse(text);
}
