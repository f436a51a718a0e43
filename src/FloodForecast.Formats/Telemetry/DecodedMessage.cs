using System.Collections.ObjectModel;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Telemetry;

/// <summary>The readings in one message, each with its gauge.</summary>
/// <param name="Fault">The first thing in the message that could not be read.</param>
internal sealed record DecodedMessage(IReadOnlyList<(Gauge Gauge, FlaggedReading Reading)> Readings, string? Fault)
{
    /// <summary>
    /// The times that were written in an hour that comes twice. Their readings have the first pass, until
    /// <see cref="RepeatedHour"/> has dated them.
    /// </summary>
    public IReadOnlyList<(Gauge Gauge, Passes Time)> RepeatedTimes { get; init; } = [];

    /// <summary>The times that were written with no offset, as they were read.</summary>
    public IReadOnlyList<(Gauge Gauge, Instant Time)> ZonelessTimes { get; init; } = [];

    /// <summary>What was left unused or taken on trust, each with the setting that settles it.</summary>
    public IReadOnlyList<string> Doubts { get; init; } = [];

    /// <summary>The other senders in a message that also has a gauge's readings, as a gateway's does.</summary>
    public IReadOnlyCollection<string> Strangers { get; init; } = [];

    /// <summary>What the user should know of a message that was read, as clauses.</summary>
    public IReadOnlyList<string> Notes =>
        Strangers.Count == 0
            ? Doubts
            : [.. Doubts, $"no gauge's 'device' is among {Suggestion.List(Strangers)}, so their values are not read"];

    /// <summary>The newest of a gauge's <see cref="ZonelessTimes"/>. Null if it has none.</summary>
    public Instant? NewestZonelessTimeAt(string gauge) =>
        ZonelessTimes.Where(one => one.Gauge.Id == gauge).Max(one => (Instant?)one.Time);

    /// <summary>The second pass of each of a gauge's <see cref="RepeatedTimes"/>, by its first.</summary>
    public IReadOnlyDictionary<Instant, Instant> SecondPassesAt(string gauge)
    {
        if (RepeatedTimes.Count == 0)
        {
            return ReadOnlyDictionary<Instant, Instant>.Empty;
        }

        IEnumerable<Passes> own = RepeatedTimes.Where(one => one.Gauge.Id == gauge).Select(one => one.Time);
        return own.Distinct().ToDictionary(time => time.First, time => time.Second);
    }
}
