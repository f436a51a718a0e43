using System.Collections.ObjectModel;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Acts;
using FloodForecast.Service.Storage.Journal;

namespace FloodForecast.Service.Intake;

/// <summary>What one message or request brings for one gauge: readings, a known future or an amendment.</summary>
/// <param name="Gauge">The gauge's id.</param>
/// <param name="Received">When it came, by the wall clock.</param>
internal sealed record Arrival(string Gauge, IReadOnlyList<FlaggedReading> Readings, Instant Received)
{
    /// <summary>For each reading whose local time comes twice, the second instant that it may mean.</summary>
    public IReadOnlyDictionary<Instant, Instant> SecondPasses { get; init; } =
        ReadOnlyDictionary<Instant, Instant>.Empty;

    /// <summary>The newest of its times that were written with no offset, and so rest on a setting.</summary>
    public Instant? NewestZonelessTime { get; init; }

    /// <summary>The row of a staff reading to withdraw.</summary>
    public long? Withdraws { get; init; }

    /// <summary>Times whose readings their source has taken back, or now flags as unfit.</summary>
    public IReadOnlyList<Instant> Retracted { get; init; } = [];

    /// <summary>Who entered its staff reading, or withdraws one. Null for what a logger sent.</summary>
    public Signature? Signature { get; init; }

    /// <summary>The gauge's planned stages, if the message was its schedule.</summary>
    public Reading[]? Schedule { get; init; }

    /// <summary>The rain that is expected at the gauge, if that is what came.</summary>
    public RainForecast? RainForecast { get; init; }

    /// <summary>A period to mark as bad, or to use again.</summary>
    public BadPeriodAct? BadPeriod { get; init; }

    /// <summary>What operators have done at the other daemon of a pair, as that tells it.</summary>
    public IReadOnlyList<OperatorAct> PeersActs { get; init; } = [];

    /// <summary>Whether it follows one of those acts, and so is no news to the other daemon.</summary>
    public bool IsFromPeer { get; init; }

    /// <summary>Any other change to the store, which the pipeline makes in its turn. It changes no reading.</summary>
    public Action<Database>? Amendment { get; init; }

    /// <summary>The logger's message that it came in, which is kept if this cannot be stored.</summary>
    public RawMessage? Source { get; init; }

    /// <summary>What decoding that message threw. The arrival then brings nothing else.</summary>
    public Exception? DecodingFailure { get; init; }
}
