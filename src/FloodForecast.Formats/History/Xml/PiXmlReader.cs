using FloodForecast.Formats.History.Agencies;
using FloodForecast.Formats.History.Dialects;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Xml;

/// <summary>The time series of Delft-FEWS's published interface, PI-XML.</summary>
internal sealed class PiXmlReader(HistorySource file) : IXmlSeriesReader
{
    private const int LargestOffsetHours = 18;
    private const int LongestName = 1000;

    /// <summary>The elements of a header that together name its series.</summary>
    private static readonly string[] NameElements =
    [
        "locationId",
        "parameterId",
        "qualifierId",
        "ensembleMemberIndex",
        "ensembleMemberId",
    ];

    private static readonly string[] HeaderElements = [.. NameElements, "units", "stationName", "missVal"];

    private readonly SeriesSet _all = new(file) { JoinsNamesakes = true };

    /// <summary>The text of each element of the present series, by the element's name.</summary>
    private readonly Dictionary<string, string> _header = [];

    private DateTimeZone? _zone;

    /// <summary>The present series, from its first event on.</summary>
    private ClockedSeries? _series;

    public string Format => "Delft-FEWS PI-XML";

    public void Enter(XmlCursor xml)
    {
        if (xml.Name == "series")
        {
            _header.Clear();
            _series = null;
        }
        else if (xml.Name == "event")
        {
            _series ??= StartSeries();
            bool isUnreliableOrMissing = xml["flag"] is "6" or "7" or "8" or "9";
            _series.Add($"{xml["date"]} {xml["time"]}", xml["value"] ?? "", xml.Line, isUnreliableOrMissing);
        }
    }

    public void Leave(XmlCursor xml)
    {
        switch (xml.Name)
        {
            case var _ when xml.Text.Length == 0:
                break;
            case "timeZone":
                _zone = ZoneOfHours(xml.Text);
                break;
            case "daylightSavingObservingTimeZone":
                _zone = Timestamp.Zone(xml.Text);
                break;
            case "qualifierId" when _header.GetValueOrDefault(xml.Name, "").Length > LongestName:
                throw new FormatException("a series has too many qualifiers");
            case "qualifierId":
                // A series may have several qualifiers.
                _header[xml.Name] = $"{_header.GetValueOrDefault(xml.Name)}_{xml.Text}".TrimStart('_');
                break;
            case var name when HeaderElements.Contains(name):
                _header[name] = xml.Text;
                break;
            default:
                break;
        }
    }

    public Table Build() => _all.Build(Format);

    private static DateTimeZone ZoneOfHours(string text)
    {
        double hours = Quantities.Number(text).Within(-LargestOffsetHours, LargestOffsetHours);
        return DateTimeZone.ForOffset(Offset.FromSeconds((int)(3600 * hours)));
    }

    private ClockedSeries StartSeries()
    {
        string name = string.Join('_', NameElements.Select(_header.GetValueOrDefault).OfType<string>());
        var label = new SeriesLabel(
            name,
            _header.GetValueOrDefault("units"),
            _header.GetValueOrDefault("stationName", "")
        );
        return _all.Start($"{_all.Count}", label, _zone, NumberCell.ValueOf(_header.GetValueOrDefault("missVal", "")));
    }
}
