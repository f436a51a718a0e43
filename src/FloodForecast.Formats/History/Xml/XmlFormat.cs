using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using FloodForecast.Forecasting;
using FloodForecast.Formats.History.Agencies;

namespace FloodForecast.Formats.History.Xml;

/// <summary>XML of any kind that is read, even within an envelope such as SOAP's. It says what other XML is.</summary>
internal sealed partial class XmlFormat : IHistoryFormat
{
    private const int LongestError = 300;

    /// <summary>With no DTD there is no entity to resolve or to expand.</summary>
    private static readonly XmlReaderSettings Safely = new()
    {
        DtdProcessing = DtdProcessing.Prohibit,
        XmlResolver = null,
        IgnoreComments = true,
        IgnoreWhitespace = true,
    };

    public bool Recognises(HistorySource file) => file.Head.StartsWith('<');

    public Table Read(HistorySource file)
    {
        using StreamReader text = OpenText(file);
        using var xml = XmlReader.Create(text, Safely);
        var cursor = new XmlCursor(xml);
        IXmlSeriesReader? reader = null;
        try
        {
            reader = FindReader(cursor, file);
            do
            {
                Action<XmlCursor> take = cursor.IsAtEnd ? reader.Leave : reader.Enter;
                take(cursor);
            } while (cursor.MoveNext());
        }
        catch (Exception failure)
            when (failure is XmlException or FormatException or ArgumentException or OverflowException)
        {
            int line = Math.Max(cursor.Line, (failure as XmlException)?.LineNumber ?? 0);
            throw file.FaultAt(line, $"this {reader?.Format ?? "XML"} cannot be read: {CauseOf(failure)}");
        }

        return reader.Build();
    }

    /// <summary>Goes as far as the first element that shows the kind.</summary>
    private static IXmlSeriesReader FindReader(XmlCursor xml, HistorySource file)
    {
        string? root = null;
        string? error = null;
        while (xml.MoveNext())
        {
            root ??= xml.Name;
            if (!xml.IsAtEnd && ReaderFor(xml, file) is { } reader)
            {
                return reader;
            }

            error ??= xml.IsAtEnd && HoldsError(xml) ? xml.Text : null;
        }

        if (error is not null)
        {
            string shown = error[..Math.Min(error.Length, LongestError)].OneLine().TrimEnd('.');
            throw file.HoldsNoSeries($"it is a service's error reply, which says: {shown}");
        }

        throw file.HoldsNoSeries(
            $"it is XML with no readings in WaterML, PI-XML, Hilltop's or Solinst's form. Its root is {root?.Quoted()}"
        );
    }

    private static IXmlSeriesReader? ReaderFor(XmlCursor xml, HistorySource file) =>
        xml.Name switch
        {
            PiXml.RootElement when xml.Parent.Length == 0 => new PiXmlReader(file),
            "timeSeriesResponse" => new WaterMl1Reader(file),
            "OM_Observation" or "MeasurementTimeseries" => new WaterMl2Reader(file),
            "Measurement" when xml.Parent == "Hilltop" => new HilltopReader(file),
            "Body_xle" => new SolinstReader(file),
            _ => null,
        };

    private static bool HoldsError(XmlCursor xml) =>
        xml.Text.Length > 0
        && (
            xml.Name is "ExceptionText" or "ServiceException" or "faultstring" or "Error" or "error"
            || (xml.Parent, xml.Name) is ("Reason", "Text") or ("Error", "Message") or ("error", "message")
        );

    /// <summary>
    /// A declared code page is believed. Unicode is not, since loggers claim it and write other bytes.
    /// </summary>
    private static StreamReader OpenText(HistorySource file)
    {
        string declared = DeclaredEncoding().Match(file.Head).Groups["name"].Value;
        Encoding? codePage = CodePagesEncodingProvider.Instance.GetEncoding(declared);
        StreamReader text =
            codePage is null || file.Options.Encoding is not null
                ? file.OpenText()
                : new StreamReader(file.Rewind(), codePage, leaveOpen: true);

        // A declaration must be the very first thing.
        while (text.Peek() is not ('<' or -1))
        {
            text.Read();
        }

        return text;
    }

    private static string CauseOf(Exception failure)
    {
        if (failure.Message.Contains("DTD", StringComparison.Ordinal))
        {
            return "it has a DTD, which is never followed";
        }

        return failure.Message.StartsWith("Unexpected end of file", StringComparison.Ordinal)
            ? "it ends before it is complete, so the file was cut short"
            : failure.Message.OneLine().TrimEnd('.');
    }

    [GeneratedRegex("""^<\?xml[^>]*encoding\s*=\s*["'](?<name>[\w.-]+)""")]
    private static partial Regex DeclaredEncoding();
}
