using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using FloodForecast.Forecasting;

namespace FloodForecast.Formats.History.Files;

/// <summary>Files that are not read. Each is refused by its own name, and with what to do instead.</summary>
internal sealed partial class ForeignFormat : IHistoryFormat
{
    private const int SignatureBytes = 2000;
    private const string Unpack = "Unpack it first";
    private const string Export = "Export its series as CSV";

    /// <summary>Each pattern is matched against a file's first bytes, taken as one character each.</summary>
    private static readonly Kind[] Kinds =
    [
        new("^%PDF-", "a PDF document", "Ask its source for the readings as CSV"),
        new(@"^PAR1\x15", "a Parquet file", Export),
        new(@"^ARROW1\0", "an Arrow file", Export),
        new(@"^CDF[\x01\x02\x05]", "a NetCDF file", Export),
        new(@"^\x89HDF", "a NetCDF-4 or HDF5 file", Export),
        new(@"^GRIB...[\x01\x02]", "a GRIB file", Export),
        new("^ZDSS", "an HEC-DSS file", Export),
        new(@"^SQLite format 3\0", "an SQLite database", Export),
        new("^\"TOB[123]\"", "a Campbell logger's binary file", "Convert it to TOA5"),
        new(@"^(\x89PNG|\xFF\xD8\xFF|GIF8[79]a)", "a picture", "Ask its source for the readings as CSV"),
        new(@"^PK\x03\x04.{26}mimetypeapplication/vnd\.oasis", "an OpenDocument file", "Save it as xlsx or CSV"),
        new(@"^7z\xBC\xAF", "a 7z archive", Unpack),
        new(@"^Rar!\x1A", "a RAR archive", Unpack),
        new("^BZh[1-9]1AY", "a bzip2 archive", Unpack),
        new(@"^\xFD7zXZ", "an xz archive", Unpack),
        new(@"^\x28\xB5\x2F\xFD", "a Zstandard archive", Unpack),
        new(@"^.{257}ustar[\0 ]", "a tar archive", Unpack),
    ];

    public bool Recognises(HistorySource file) => Describe(StartOf(file)) is not null;

    public Table Read(HistorySource file) => throw new InputException($"{file.Path} is {Describe(StartOf(file))}.");

    private static string? Describe(string start)
    {
        if (Array.Find(Kinds, kind => kind.Signature.IsMatch(start)) is { } kind)
        {
            return $"{kind.Name}, which is not read. {kind.Advice}";
        }

        return WebPage().IsMatch(start) ? DescribePage(start) : null;
    }

    private static string DescribePage(string start)
    {
        string title = WebUtility.HtmlDecode(Title().Match(start).Groups["title"].Value).Trim();
        string titled = title.Length > 0 ? $" titled {title.Quoted()}" : "";
        return $"a web page{titled}, which is not read. A service may send one for an error or a login. "
            + "If it shows a table, save that as CSV";
    }

    private static string StartOf(HistorySource file)
    {
        var start = new byte[SignatureBytes];
        int length = file.Rewind().ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return Encoding.Latin1.GetString(start, 0, length);
    }

    [GeneratedRegex(
        @"^(\xEF\xBB\xBF)?\s*(<[?!][^>]*>\s*)*<(!doctype\s+html|html|head|body|table|h1)[\s>]",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex WebPage();

    [GeneratedRegex("<(title|h1)[^>]*>(?<title>[^<]*)<", RegexOptions.IgnoreCase)]
    private static partial Regex Title();

    private sealed record Kind(string Pattern, string Name, string Advice)
    {
        public Regex Signature { get; } = new(Pattern, RegexOptions.Singleline);
    }
}
