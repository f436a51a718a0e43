using FloodForecast.Forecasting.Readings;
using FloodForecast.Service.Intake;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Journal;

namespace FloodForecast.Service.Pipeline;

/// <summary>
/// Tries again the messages that could not be stored. All are tried at a start or a reload, which may have brought the
/// remedy, and the recent ones now and then. It is for the pipeline's one thread.
/// </summary>
internal sealed class KeptMessageReview(
    Network network,
    Store store,
    GaugeMessages decoder,
    PipelineReporter reporter,
    TimeProvider clock
)
{
    /// <summary>A long list is tried in parts, so that new readings do not wait.</summary>
    private const int MessagesEachTurn = 20;

    private static readonly TimeSpan BetweenPasses = TimeSpan.FromMinutes(10);

    /// <summary>A kept message is a fault for this long. Nobody can mend some, and the fault must end.</summary>
    private static readonly Duration Recent = Duration.FromDays(1);

    private long? _lastPassEnded;
    private long _triedThroughId;

    public void TakeTurn()
    {
        if (_lastPassEnded is { } ended && clock.GetElapsedTime(ended) < BetweenPasses)
        {
            return;
        }

        Instant from = _lastPassEnded is null ? Instant.MinValue : clock.Now() - Recent;
        List<KeptMessage> part = store.Read(database =>
            database.KeptMessagesAfter(_triedThroughId, from, MessagesEachTurn)
        );
        foreach (KeptMessage kept in part)
        {
            TryAgain(kept);
            _triedThroughId = kept.Id;
        }

        if (part.Count < MessagesEachTurn)
        {
            EndPass();
        }
    }

    /// <summary>
    /// A reading that was stored meanwhile for the same time is a correction, and must stay the last.
    /// </summary>
    private static Arrival WithoutCorrected(Database database, Arrival arrival)
    {
        bool IsCorrected(FlaggedReading flagged) =>
            database
                .SentBySensor(arrival.Gauge, flagged.Reading.Time, flagged.Reading.Time)
                .Any(stored => stored.Received > arrival.Received);

        return arrival with
        {
            Readings = [.. arrival.Readings.Where(flagged => !IsCorrected(flagged))],
        };
    }

    private void TryAgain(KeptMessage kept)
    {
        Arrival[] decoded = decoder.Decode(kept.Message);
        Arrival[] arrivals = store.Read(database => Array.ConvertAll(decoded, one => WithoutCorrected(database, one)));
        if (network.Record(arrivals).Count == 0)
        {
            store.Write(database => database.DropKeptMessage(kept.Id));
        }
    }

    private void EndPass()
    {
        _lastPassEnded = clock.GetTimestamp();
        _triedThroughId = 0;
        KeptMessage? last = store.Read(database => database.LastKeptMessage());
        if (last is not null && clock.Now() - last.Message.Received < Recent)
        {
            reporter.Kept(last.Message, last.Cause);
        }
        else
        {
            reporter.NoneKeptLately();
        }
    }
}
