using System.Xml;
using System.Xml.Linq;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Agencies;

/// <summary>Writes time series in Delft-FEWS's published interface, PI-XML.</summary>
internal static class PiXml
{
    public const string RootElement = "TimeSeries";

    private const int ReliableFlag = 0;
    private const int DoubtfulFlag = 3;
    private const int UnreliableFlag = 6;

    private static readonly XNamespace Pi = "http://www.wldelft.nl/fews/PI";

    /// <summary>Writes in UTC, and leaves out any series that has no values.</summary>
    public static void Write(TextWriter output, IEnumerable<PiSeries> all)
    {
        var settings = new XmlWriterSettings
        {
            Indent = true,
            NewLineChars = "\n",
            OmitXmlDeclaration = true,
        };
        using var xml = XmlWriter.Create(output, settings);
        xml.WriteStartElement(RootElement, Pi.NamespaceName);
        xml.WriteAttributeString("version", "1.5");
        xml.WriteElementString("timeZone", Pi.NamespaceName, "0.0");
        foreach (PiSeries series in all.Where(series => series.Values.Count > 0))
        {
            WriteSeries(xml, series);
        }

        // Disposing of the writer closes the root.
    }

    private static void WriteSeries(XmlWriter xml, PiSeries series)
    {
        xml.WriteStartElement("series", Pi.NamespaceName);
        Header(series).WriteTo(xml);
        foreach (FlaggedReading value in series.Values)
        {
            Event(value).WriteTo(xml);
        }

        xml.WriteEndElement();
    }

    private static XElement Header(PiSeries series) =>
        new(
            Pi + "header",
            new XElement(Pi + "type", series.Gauge.IsRain ? "accumulative" : "instantaneous"),
            new XElement(Pi + "locationId", series.Gauge.Id),
            new XElement(Pi + "parameterId", series.Parameter),
            new XElement(Pi + "timeStep", new XAttribute("unit", "nonequidistant")),
            Dated("startDate", series.Values[0].Reading.Time),
            Dated("endDate", series.Values[^1].Reading.Time),
            series.Issued is { } issued ? Dated("forecastDate", issued) : null,
            new XElement(Pi + "missVal", "NaN"),
            new XElement(Pi + "stationName", XmlCharacters.Safe(series.Gauge.Name)),
            new XElement(Pi + "units", series.Unit)
        );

    private static XElement Event(FlaggedReading value)
    {
        XElement element = Dated("event", value.Reading.Time);
        element.Add(new XAttribute("value", value.Reading.Value), new XAttribute("flag", PiFlagOf(value.Flag)));
        return element;
    }

    private static XElement Dated(string name, Instant time)
    {
        string iso = time.Iso();
        string date = iso[..10];
        string clockWithoutZ = iso[11..^1];
        return new XElement(Pi + name, new XAttribute("date", date), new XAttribute("time", clockWithoutZ));
    }

    private static int PiFlagOf(ReadingFlag flag)
    {
        if (flag.IsUsable())
        {
            return ReliableFlag;
        }

        return flag == ReadingFlag.Unconfirmed ? DoubtfulFlag : UnreliableFlag;
    }
}
