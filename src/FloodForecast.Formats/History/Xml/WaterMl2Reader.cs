using FloodForecast.Formats.History.Agencies;
using FloodForecast.Formats.History.Dialects;
using FloodForecast.Formats.Text;
using NodaTime.Text;

namespace FloodForecast.Formats.History.Xml;

/// <summary>The OGC's WaterML 2: observations whose results are points, each with a time and a value.</summary>
internal sealed class WaterMl2Reader(HistorySource file) : IXmlSeriesReader
{
    /// <summary>The Bureau of Meteorology's quality code for a value that is not fit to be released.</summary>
    private const string UnfitAtTheBureau = "bom.gov.au/waterdata/services/qualifiers/210";

    private readonly SeriesSet _all = new(file);
    private WaterMl2Observation _observation = new();
    private int _seriesCount;
    private Timeseries _timeseries = new();
    private Point _point = new();

    public string Format => "WaterML 2";

    public void Enter(XmlCursor xml)
    {
        switch (xml.Name)
        {
            case "OM_Observation":
                _observation = new WaterMl2Observation();
                _observation.Enter(xml);
                break;
            case "MeasurementTimeseries":
                _seriesCount++;
                _timeseries = new Timeseries();
                break;
            case "MeasurementTVP" or "DefaultTVPMeasurementMetadata" or "DefaultTVPMetadata":
                _point = new Point();
                break;
            case "CategoricalTimeseries" or "domainSet":
                _all.Remark("left out results that are not points with a time and a number", _observation.Name);
                break;
            case var _ when xml.IsWithin("MeasurementTimeseries"):
                EnterMetadata(xml);
                break;
            default:
                _observation.Enter(xml);
                break;
        }
    }

    public void Leave(XmlCursor xml)
    {
        switch (xml.Parent, xml.Name)
        {
            case ("MeasurementTVP", "time"):
                _point.Time = xml.Text;
                break;
            case ("MeasurementTVP", "value"):
                _point.Value = xml.Text;
                break;
            case (_, "MeasurementTVP"):
                AddPoint(xml.Line);
                break;
            case (_, "DefaultTVPMeasurementMetadata" or "DefaultTVPMetadata"):
                _timeseries.Defaults = _point;
                break;
            case (_, "baseTime"):
                _timeseries.BaseTime = Timestamp.Parse(xml.Text);
                break;
            case (_, "spacing"):
                _timeseries.Spacing = SpacingIn(xml.Text);
                break;
            case (_, "cumulative"):
                _timeseries.IsCumulative = xml.Text is "true" or "1";
                break;
            case (_, "value") when xml.IsWithin("qualifier"):
                _point.HasBadQualifier = _point.HasBadQualifier == true || QualityCodes.IsBad(xml.Text);
                break;
            default:
                _observation.Leave(xml);
                break;
        }
    }

    public Table Build() => _all.Build(Format);

    private static Period SpacingIn(string text) =>
        PeriodPattern.NormalizingIso.Parse(text) is { Success: true } parsed
            ? parsed.Value
            : throw new FormatException($"its spacing, {text}, is not a span such as PT15M");

    /// <summary>The standard asks for UCUM's codes, in which a foot is <c>[ft_i]</c>.</summary>
    private static string? UnitIn(XmlCursor xml) =>
        (xml["code"] ?? xml["uom"] ?? xml["title"] ?? WaterMl2Observation.EndOf(xml["href"]))
            ?.Replace("[cft_i]", "ft3", StringComparison.Ordinal)
            .Replace("[ft_i]", "ft", StringComparison.Ordinal)
            .Replace("[in_i]", "in", StringComparison.Ordinal);

    private void EnterMetadata(XmlCursor xml)
    {
        switch (xml.Name)
        {
            case "uom" when !xml.IsWithin("qualifier") && !xml.IsWithin("accuracy"):
                _point.Unit = UnitIn(xml);
                break;
            case "value" when xml.Parent == "MeasurementTVP":
                _point.Unit = xml["uom"] is null ? _point.Unit : UnitIn(xml);
                break;
            case "quality":
                _point.HasBadQuality = _all.IsBad(WaterMl2Observation.EndOf(xml["href"]) ?? xml["title"] ?? "");
                break;
            case "qualifier":
                _point.HasBadQualifier = _point.HasBadQualifier == true || IsBadQualifier(xml);
                break;
            case "censoredReason":
                _point.IsCensored = true;
                break;
            case "interpolationType" when WaterMl2Observation.EndOf(xml["href"]) == "TotalSucc":
                _all.Remark(
                    "these totals are dated by the starts of their intervals, and not the ends",
                    _observation.Name
                );
                break;
            default:
                break;
        }
    }

    /// <summary>A title may be a whole sentence, whose words are no verdict if a code follows.</summary>
    private bool IsBadQualifier(XmlCursor xml) =>
        xml["href"] is { } address
        && (
            address.EndsWith(UnfitAtTheBureau, StringComparison.Ordinal)
            || _all.IsBad(xml["title"] ?? WaterMl2Observation.EndOf(address) ?? "")
        );

    private void AddPoint(int line)
    {
        Timestamp? spaced = _timeseries.NextSpacedTime();
        if (_point.Time.Length == 0 && spaced is null && _point.Value.Length == 0)
        {
            return;
        }

        Timestamp time =
            _point.Time.Length > 0
                ? Timestamp.Parse(_point.Time)
                : spaced
                    ?? throw new FormatException("a point has no time, and its series has no baseTime and spacing");
        Point defaults = _timeseries.Defaults;
        bool isRejected =
            _point.IsCensored
            || (_point.HasBadQuality ?? defaults.HasBadQuality ?? false)
            || (_point.HasBadQualifier ?? defaults.HasBadQualifier ?? false);
        string unit = _point.Unit ?? defaults.Unit ?? "";
        ClockedSeries series = SeriesIn(unit);
        series.Add(time, CellOf(_point.Value, unit), line, isRejected);
    }

    private ClockedSeries SeriesIn(string unit)
    {
        if (_timeseries.Series is null)
        {
            SeriesLabel label = _observation.Label(unit, _timeseries.IsCumulative);
            _timeseries.Series = _all.Start($"{_seriesCount}", label);
            _timeseries.Unit = unit;
        }

        return _timeseries.Series;
    }

    /// <summary>A point in another unit than the first says so, as a table's cell would.</summary>
    private string CellOf(string value, string unit)
    {
        if (value.Length == 0)
        {
            return "NaN";
        }

        return unit == _timeseries.Unit ? value : $"{value} {unit}";
    }

    /// <summary>A point, or the defaults for all. What is null is not stated.</summary>
    private sealed class Point
    {
        public string Time { get; set; } = "";

        public string Value { get; set; } = "";

        public string? Unit { get; set; }

        public bool? HasBadQuality { get; set; }

        public bool? HasBadQualifier { get; set; }

        public bool IsCensored { get; set; }
    }

    private sealed class Timeseries
    {
        private Period _elapsed = Period.Zero;

        public Point Defaults { get; set; } = new();

        public Timestamp? BaseTime { get; set; }

        public Period? Spacing { get; set; }

        public bool IsCumulative { get; set; }

        public ClockedSeries? Series { get; set; }

        public string Unit { get; set; } = "";

        /// <summary>
        /// Counts from the base time, so that a month after 31 January does not shorten those after it.
        /// </summary>
        public Timestamp? NextSpacedTime()
        {
            if (BaseTime is not { } start || Spacing is null)
            {
                return null;
            }

            Timestamp next = start with { Local = start.Local + _elapsed };
            _elapsed += Spacing;
            return next;
        }
    }
}
