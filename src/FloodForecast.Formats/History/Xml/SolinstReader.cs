using FloodForecast.Formats.History.Agencies;
using FloodForecast.Formats.History.Dialects;

namespace FloodForecast.Formats.History.Xml;

/// <summary>The XLE file of a Solinst Levelogger: a header for each channel, and a log with a value of each.</summary>
internal sealed class SolinstReader(HistorySource file) : IXmlSeriesReader
{
    private const string HeaderSuffix = "_data_header";

    private readonly SeriesSet _all = new(file);

    /// <summary>The text of each header's elements, by the channel, as in <c>CH1</c>, and the element.</summary>
    private readonly Dictionary<(string Channel, string Element), string> _headers = [];

    private string _location = "";
    private string _date = "";
    private string _time = "";

    public string Format => "Solinst XLE";

    public void Enter(XmlCursor xml)
    {
        if (xml.Name == "Log")
        {
            _date = "";
            _time = "";
        }
    }

    public void Leave(XmlCursor xml)
    {
        switch (xml.Parent, xml.Name)
        {
            case (_, "Location"):
                _location = xml.Text;
                break;
            case (_, "Identification" or "Unit") when xml.Parent.EndsWith(HeaderSuffix, StringComparison.Ordinal):
                _headers[(xml.Parent[..^HeaderSuffix.Length].ToUpperInvariant(), xml.Name)] = xml.Text;
                break;
            case ("Log", "Date"):
                _date = xml.Text;
                break;
            case ("Log", "Time"):
                _time = xml.Text;
                break;
            case ("Log", ['c', 'h', ..]):
                SeriesOf(xml.Name.ToUpperInvariant()).Add($"{_date} {_time}", xml.Text, xml.Line);
                break;
            default:
                break;
        }
    }

    public Table Build() => _all.Build(Format);

    private ClockedSeries SeriesOf(string channel)
    {
        if (_all.Find(channel) is { } known)
        {
            return known;
        }

        string name = SeriesSet.NameOf(_location, _headers.GetValueOrDefault((channel, "Identification"), channel));
        return _all.Start(channel, new SeriesLabel(name, _headers.GetValueOrDefault((channel, "Unit"))));
    }
}
