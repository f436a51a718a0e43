using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using FloodForecast.Forecasting;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Json;

/// <summary>A parsed JSON file, which knows the line of each value. JSON lines are parsed as one array.</summary>
internal sealed partial class JsonText : IDisposable
{
    private const int LargestMebibytes = 512;
    private const int DeepestNesting = 32;

    private static readonly JsonReaderOptions Leniently = new()
    {
        MaxDepth = DeepestNesting,
        AllowTrailingCommas = true,
        AllowMultipleValues = true,
    };

    private readonly ReadOnlyMemory<byte> _bytes;
    private readonly JsonDocument _document;
    private readonly List<int> _lineEnds = [];

    private JsonText(ReadOnlyMemory<byte> bytes)
    {
        List<int> ends = EndsOfValues(bytes.Span);
        IsLines = ends.Count > 1;
        _bytes = IsLines ? AsArray(bytes.Span, ends) : bytes;
        var options = new JsonDocumentOptions { MaxDepth = DeepestNesting + 1, AllowTrailingCommas = true };
        _document = JsonDocument.Parse(_bytes, options);
        foreach (Range line in _bytes.Span.Split((byte)'\n'))
        {
            _lineEnds.Add(line.End.Value);
        }
    }

    public JsonElement Root => _document.RootElement;

    /// <summary>Whether the file has several values, one after another.</summary>
    public bool IsLines { get; }

    /// <exception cref="InputException">It is too large, or is not JSON.</exception>
    public static JsonText Parse(HistorySource file)
    {
        if (file.ByteCount > LargestMebibytes << 20)
        {
            throw new InputException(
                $"{file.Path}: JSON is read up to {LargestMebibytes} MiB. Fetch it in parts, or as CSV."
            );
        }

        using StreamReader reader = file.OpenText();
        ReadOnlyMemory<byte> bytes = LenientJson.Mend(
            Encoding.UTF8.GetBytes(WithoutWrapping(TextEncoding.TrimMarks(reader.ReadToEnd())))
        );
        try
        {
            return new JsonText(bytes);
        }
        catch (JsonException failure)
        {
            string cause = IsCutShort(bytes.Span)
                ? "this JSON ends before it is complete, so the file was cut short"
                : $"this is not valid JSON, or it nests deeper than {DeepestNesting}";
            throw file.FaultAt((failure.LineNumber ?? 0) + 1, cause);
        }
    }

    /// <summary>
    /// Blanks the comments before pasted JSON, and a Markdown fence around it. Lines keep their numbers.
    /// </summary>
    public static string WithoutWrapping(string text)
    {
        Match before = Preamble().Match(text);
        if (!before.Success)
        {
            return text;
        }

        string lineEnds = new('\n', before.ValueSpan.Count('\n'));
        return string.Concat(lineEnds, text.AsSpan(before.Length).TrimEnd().TrimEnd('`'));
    }

    /// <summary>Gives the line on which a value starts, from 1.</summary>
    public int LineOf(JsonElement value)
    {
        _bytes.Span.Overlaps(JsonMarshal.GetRawUtf8Value(value), out int offset);
        int found = _lineEnds.BinarySearch(offset);
        return 1 + (found < 0 ? ~found : found);
    }

    public void Dispose() => _document.Dispose();

    [GeneratedRegex(@"\A(?>\s*(//|#|```).*\n){1,100}")]
    private static partial Regex Preamble();

    private static List<int> EndsOfValues(ReadOnlySpan<byte> bytes)
    {
        List<int> ends = [];
        var reader = new Utf8JsonReader(bytes, Leniently);
        while (reader.Read())
        {
            reader.Skip();
            ends.Add((int)reader.BytesConsumed);
        }

        return ends;
    }

    /// <summary>Adds brackets and commas, and moves nothing to another line.</summary>
    private static ReadOnlyMemory<byte> AsArray(ReadOnlySpan<byte> bytes, List<int> ends)
    {
        var array = new ArrayBufferWriter<byte>(bytes.Length + ends.Count + 1);
        int start = 0;
        foreach (int end in ends)
        {
            array.Write(start == 0 ? "["u8 : ","u8);
            array.Write(bytes[start..end]);
            start = end;
        }

        array.Write("]"u8);
        return array.WrittenMemory;
    }

    /// <summary>Whether invalid JSON is sound as far as it goes.</summary>
    private static bool IsCutShort(ReadOnlySpan<byte> bytes)
    {
        var reader = new Utf8JsonReader(bytes, isFinalBlock: false, new JsonReaderState(Leniently));
        try
        {
            while (reader.Read()) { }

            return true;
        }
        catch (JsonException)
        {
            return false;
        }
    }
}
