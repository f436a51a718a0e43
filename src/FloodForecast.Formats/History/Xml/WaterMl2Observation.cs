using System.Text.RegularExpressions;
using FloodForecast.Formats.History.Agencies;
using FloodForecast.Formats.History.Dialects;
using FloodForecast.Formats.History.Json;

namespace FloodForecast.Formats.History.Xml;

/// <summary>What a WaterML 2 observation says of where, what and how it measured.</summary>
internal sealed partial class WaterMl2Observation
{
    private Match _usgsId = Match.Empty;
    private string? _station;
    private string? _stationCode;
    private string? _property;
    private string? _procedure;

    public string Name => SeriesSet.NameOf(_station ?? _stationCode, _property);

    /// <summary>Gives the last part of an address, which names the thing that it stands for.</summary>
    public static string? EndOf(string? address) => address?[(address.LastIndexOfAny(['/', '#', '=', ':']) + 1)..];

    public void Enter(XmlCursor xml)
    {
        switch (xml.Name)
        {
            case "featureOfInterest":
                _station = xml["title"];
                _stationCode = EndOf(xml["href"]);
                break;
            case "observedProperty":
                _property = xml["title"] ?? EndOf(xml["href"]);
                break;
            case "procedure":
                _procedure = xml["title"];
                break;
            case "OM_Observation":
                _usgsId = UsgsId().Match(xml["id"] ?? "");
                break;
            default:
                break;
        }
    }

    public void Leave(XmlCursor xml)
    {
        if (xml.Parent == "MonitoringPoint" && xml.IsWithin("featureOfInterest") && xml.Text.Length > 0)
        {
            _station ??= xml.Name == "name" ? xml.Text : null;
            _stationCode ??= xml.Name == "identifier" ? EndOf(xml.Text) : null;
        }
    }

    /// <summary>The USGS's series are named as in its other formats.</summary>
    /// <param name="unit">Empty if none is stated.</param>
    /// <param name="isCumulative">Whether the values are a running total, which the name must then say.</param>
    public SeriesLabel Label(string unit, bool isCumulative)
    {
        string description = string.Join(' ', new[] { _stationCode, _station, _property, _procedure }.OfType<string>());
        if (!_usgsId.Success)
        {
            return new SeriesLabel(SeriesSet.NameOf(Name, isCumulative ? "cumulative" : null), unit, description);
        }

        GroupCollection codes = _usgsId.Groups;
        SeriesLabel label = UsgsCodes.Label(
            codes["site"].Value,
            codes["parameter"].Value,
            description,
            unit.Length > 0 ? unit : null
        );
        return label with { Name = label.Name + UsgsWaterMl.SuffixOf(codes["statistic"].Value) };
    }

    [GeneratedRegex(@"^obs\.USGS\.(?<site>[0-9]+)\.(?<parameter>[0-9]{5})\.[0-9]+\.(?<statistic>[0-9]{5})$")]
    private static partial Regex UsgsId();
}
