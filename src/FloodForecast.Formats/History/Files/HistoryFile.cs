using FloodForecast.Forecasting;
using FloodForecast.Formats.History.Agencies;
using FloodForecast.Formats.History.Json;
using FloodForecast.Formats.History.Loggers;
using FloodForecast.Formats.History.Tables;
using FloodForecast.Formats.History.Xml;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Files;

/// <summary>Recognises a history file by its content, and reads it.</summary>
internal static class HistoryFile
{
    /// <summary>
    /// Every format. The first that recognises a file reads it. Binary formats come first, since the others refuse a
    /// file that is not text, and the last takes any file.
    /// </summary>
    private static readonly IHistoryFormat[] Formats =
    [
        new ForeignFormat(),
        new WorkbookFormat(),
        new MisFormat(),
        new XmlFormat(),
        new JsonFormat(),
        new ZrxpFormat(),
        new UsgsRatingFormat(),
        new UvfFormat(),
        new ShefFormat(),
        new LineProtocolFormat(),
        new DelimitedTextFormat(),
    ];

    /// <exception cref="InputException">It cannot be read, or holds no series.</exception>
    public static Table Read(string path, HistoryOptions options)
    {
        using Stream bytes = TextFile.Open(path);
        return Read(bytes, path, options);
    }

    /// <summary>Reads what was never a file here, such as a service's reply or an upload.</summary>
    /// <inheritdoc cref="Read(Stream, string, HistoryOptions)"/>
    public static Table Read(byte[] bytes, string name, HistoryOptions options)
    {
        using var stream = new MemoryStream(bytes, writable: false);
        return Read(stream, name, options);
    }

    /// <param name="bytes">It must be able to seek. It is read from its start, and left open.</param>
    /// <param name="name">Stands for a path in messages, and names a series that has no name of its own.</param>
    /// <param name="options">The user's answers to whatever it leaves open.</param>
    /// <exception cref="InputException">It cannot be read, or holds no series.</exception>
    public static Table Read(Stream bytes, string name, HistoryOptions options)
    {
        var file = new HistorySource(bytes, name, options);
        return Archive.Recognises(file) ? new Archive(ReadUnpacked).Read(file) : ReadUnpacked(file);
    }

    private static Table ReadUnpacked(HistorySource file)
    {
        Table table = Formats.First(format => format.Recognises(file)).Read(file);
        if (table.Series.Count == 0 && !ReferenceEquals(table, Table.EmptyReply))
        {
            throw file.HoldsNoReadings();
        }

        return table;
    }
}
