using System.Text;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Sources;

/// <summary>A station at a provider, as a user names it: <c>usgs:02335450</c>, or a web address.</summary>
internal sealed record Station(StationProvider Provider, string Id)
{
    /// <summary>The id of the series to read, where the user chose one. It is written after a <c>#</c>.</summary>
    public string? Series { get; init; }

    /// <summary>For a web address: the unit of values that name none.</summary>
    public string? Unit { get; init; }

    /// <summary>For a web address: the zone of times that name none.</summary>
    public DateTimeZone? Zone { get; init; }

    /// <summary>For a web address: its gauge's zone, which applies only if the file leaves its own open.</summary>
    public DateTimeZone? GaugeZone { get; init; }

    /// <summary>For a web address: the order of dates that do not show it.</summary>
    public DateOrder DateOrder { get; init; }

    /// <summary>For a web address: the decimal mark of numbers that do not show it.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>For a web address: the encoding of text that does not show it.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>For a web address: a header to send, whose value is secret.</summary>
    public SecretHeader? Header { get; init; }

    public bool IsAddress => IsWebAddress(Id);

    /// <summary>The name of what has a rate limit and can fail: its provider's key, or a web address's host.</summary>
    public string Service => IsAddress ? ToString() : Provider.Key;

    /// <summary>The text that names it again. A web address may hold a key, so this is not for a log.</summary>
    public string Written => (IsAddress ? Id : $"{Provider.Key}:{Id}") + (Series is null ? "" : $"#{Series}");

    public static bool IsWebAddress(string text) =>
        text.StartsWith("https://", StringComparison.OrdinalIgnoreCase)
        || text.StartsWith("http://", StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// Its name in messages. A web address is shown only as far as its host, since the rest may be a key.
    /// </summary>
    public override string ToString() => IsAddress ? new Uri(Id).Authority : $"{Provider.Key}:{Id}";
}
