using FloodForecast.Formats.History.Agencies;
using FloodForecast.Formats.History.Dialects;
using FloodForecast.Formats.History.Json;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Xml;

/// <summary>CUAHSI's WaterML 1.0 and 1.1, in which a site and a variable come before their lists of values.</summary>
internal sealed class WaterMl1Reader(HistorySource file) : IXmlSeriesReader
{
    /// <summary>One list may mix several sensors, depths or stages of checking, which these tell apart.</summary>
    private static readonly string[] VariantAttributes =
    [
        "methodCode",
        "methodID",
        "sourceCode",
        "qualityControlLevelCode",
        "qualityControlLevel",
        "offsetValue",
    ];

    private readonly SeriesSet _all = new(file);
    private Header _header = new();
    private int _listCount;
    private Point? _point;

    public string Format => "WaterML 1";

    public void Enter(XmlCursor xml)
    {
        switch (xml.Parent, xml.Name)
        {
            case (_, "timeSeries"):
                _header = new Header();
                break;
            case (_, "siteCode"):
                _header.IsUsgs |= xml["network"]?.StartsWith("NWIS", StringComparison.Ordinal) == true;
                break;
            case (_, "timeZoneInfo"):
                _header.HasSummerTime = xml["siteUsesDaylightSavingsTime"] is "true" or "1";
                break;
            case (_, "defaultTimeZone") when !_header.HasSummerTime:
                _header.Zone = Zones.Fixed(xml["zoneOffset"] ?? xml["ZoneOffset"] ?? "");
                break;
            case ("options", "option") when xml["name"] == "Statistic":
                _header.Statistic = xml["optionCode"] ?? "";
                break;
            case ("variable", "units"):
                _header.Unit = xml["unitsAbbreviation"] ?? _header.Unit;
                break;
            case (_, "values"):
                _listCount++;
                _header.Unit = xml["unitsAbbreviation"] ?? _header.Unit;
                break;
            case ("values", "value"):
                _point = new Point(SeriesOf(xml), TimeOf(xml), IsRejected(xml));
                break;
            default:
                break;
        }
    }

    public void Leave(XmlCursor xml)
    {
        if (xml is { Parent: "values", Name: "value" })
        {
            _point?.Series.Add(_point.Time, xml.Text.Length > 0 ? xml.Text : "NaN", xml.Line, _point.IsRejected);
        }
        else if (xml.Text.Length > 0 && !xml.IsWithin("values") && !xml.IsWithin("timeScale"))
        {
            _header.Take(xml.Name, xml.Text);
        }
    }

    public Table Build() => _all.Build(Format);

    private static Timestamp TimeOf(XmlCursor value)
    {
        if (value["dateTimeUTC"] is { } utc)
        {
            Timestamp universal = Timestamp.Parse(utc);
            return universal with { Offset = universal.Offset ?? Offset.Zero };
        }

        Timestamp local = Timestamp.Parse(value["dateTime"] ?? "");
        return local with { Offset = local.Offset ?? OffsetIn(value["timeOffset"]) };
    }

    private static Offset? OffsetIn(string? text) =>
        text is null
            ? null
            : Zones.OffsetOf(text)
                ?? Zones.OffsetOf($"+{text}")
                ?? throw new FormatException($"its time offset, {text}, is not one such as -05:00");

    /// <summary>A censored value is only a bound, beyond which the sensor could not measure.</summary>
    private bool IsRejected(XmlCursor value)
    {
        string qualifiers = value["qualifiers"] ?? "";
        bool isCensored = value["censorCode"] is not (null or "nc");
        return isCensored || (_header.IsUsgs ? UsgsCodes.IsFault(qualifiers) : _all.IsBad(qualifiers));
    }

    private ClockedSeries SeriesOf(XmlCursor value)
    {
        string variant = string.Join(
            ' ',
            VariantAttributes.Where(name => value[name] is not null).Select(name => $"{name}={value[name]}")
        );
        string key = $"{_listCount} {variant}";
        return _all.Find(key) ?? _all.Start(key, _header.Label(variant), _header.Zone, _header.MissingValue);
    }

    private sealed record Point(ClockedSeries Series, Timestamp Time, bool IsRejected);

    /// <summary>What is said of the present site and variable.</summary>
    private sealed class Header
    {
        private string? _siteCode;
        private string? _siteName;
        private string? _variableCode;
        private string? _variableName;
        private string? _description;

        public bool IsUsgs { get; set; }

        public bool HasSummerTime { get; set; }

        public DateTimeZone? Zone { get; set; }

        public string Statistic { get; set; } = "";

        public string? Unit { get; set; }

        public double? MissingValue { get; private set; }

        /// <summary>Of a unit, the abbreviation is best. Its code is a mere number, but at the USGS.</summary>
        public void Take(string element, string text)
        {
            switch (element)
            {
                case "siteCode":
                    _siteCode ??= text;
                    break;
                case "siteName":
                    _siteName ??= text;
                    break;
                case "variableCode":
                    _variableCode ??= text;
                    break;
                case "variableName":
                    _variableName ??= text;
                    break;
                case "variableDescription":
                    _description ??= text;
                    break;
                case "noDataValue" or "NoDataValue":
                    MissingValue ??= NumberCell.ValueOf(text);
                    break;
                case "unitAbbreviation" or "unitsAbbreviation":
                    Unit = text;
                    break;
                case "unitName" or "units":
                case "unitCode" when NumberCell.ValueOf(text) is null:
                    Unit ??= text;
                    break;
            }
        }

        public SeriesLabel Label(string variant)
        {
            string description = $"{_siteName} {_description ?? _variableName} {variant}".Trim();
            if (!IsUsgs)
            {
                return new SeriesLabel(
                    SeriesSet.NameOf(_siteCode ?? _siteName, _variableName ?? _variableCode),
                    Unit,
                    description
                );
            }

            SeriesLabel label = UsgsCodes.Label(_siteCode ?? "", _variableCode ?? "", description, Unit);
            return label with { Name = label.Name + UsgsWaterMl.SuffixOf(Statistic) };
        }
    }
}
