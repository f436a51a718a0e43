using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Formats.Sources;

namespace FloodForecast.Service.Intake.Polling;

/// <summary>Fetches the rain forecasts of the gauges that use one provider.</summary>
internal sealed class RainForecastPoller : IPoller
{
    /// <summary>One mistaken <c>Expires</c> must not let the forecast go stale.</summary>
    private static readonly Duration LongestFresh = Duration.FromHours(6);

    private readonly RainForecastProvider _provider;
    private readonly PollingParts _parts;
    private readonly Inbox _inbox;
    private readonly (Gauge Gauge, PollState State)[] _gauges;
    private readonly Duration _leastInterval;

    /// <param name="gauges">Each with a position.</param>
    public RainForecastPoller(RainForecastProvider provider, IEnumerable<Gauge> gauges, PollingParts parts, Inbox inbox)
    {
        _provider = provider;
        _parts = parts;
        _inbox = inbox;
        _gauges = [.. gauges.Select(gauge => (gauge, Recalled(gauge)))];
        _leastInterval = parts.LeastInterval(provider, _gauges.Length);
    }

    public bool IsDue => _gauges.Any(one => IsGaugeDue(one.State));

    public void ReportFaults()
    {
        _parts.Faults.ReportForecaster(_provider.Key, [.. _gauges.Select(one => (one.Gauge.Id, one.State))]);
        _parts.Faults.ReportDeprecation(_provider.Key, [.. _gauges.Select(one => one.State)]);
    }

    public async Task PollAsync(CancellationToken stop)
    {
        int outages = 0;
        SourceException? failure = null;
        var due = _gauges.Where(one => IsGaugeDue(one.State));
        foreach (
            (Gauge gauge, PollState state) in due.OrderBy(one => (one.State.Failure is not null, one.State.LastAsked))
        )
        {
            if (outages < PollingParts.OutagesBeforeResting)
            {
                failure = await FetchAsync(gauge, state, stop);
                outages = failure?.IsOutage == true ? outages + 1 : 0;
            }

            state.LastTried = _parts.Clock.GetTimestamp();
            Note(state, failure);
        }
    }

    private PollState Recalled(Gauge gauge)
    {
        SourceSettings settings = _parts.Client.SettingsOf(_provider);
        SourceRequest request = _provider.RequestFor(gauge.Position!.Value, settings);
        Uri? address = settings.UrlOf(_provider, request.UrlKey) is { } root ? request.Under(root) : null;
        PollState state = _parts.Memory.StateOf($"rain forecasts of {gauge.Id}", (_provider, address));
        state.NoteReload();
        return state;
    }

    private bool IsGaugeDue(PollState state) =>
        state.IsDue(Duration.Max(_provider.Interval, state.FreshFor), _leastInterval, _parts.Clock);

    /// <returns>Null if it worked.</returns>
    private async Task<SourceException?> FetchAsync(Gauge gauge, PollState state, CancellationToken stop)
    {
        try
        {
            state.LastAsked = _parts.Clock.GetTimestamp();
            (SourceReply reply, RainForecast? forecast) = await _parts.Client.ForecastRainAsync(
                _provider,
                gauge.Position!.Value,
                state.Reply,
                stop
            );
            if (forecast is not null)
            {
                await StoreAsync(gauge, forecast, stop);
                state.Reply = new SourceReply(reply.Address, reply.Status, Body: [])
                {
                    LastModified = reply.LastModified,
                    ETag = reply.ETag,
                };
            }

            state.FreshFor = Duration.Min(reply.FreshFor ?? Duration.Zero, LongestFresh);
            return null;
        }
        catch (SourceException failure)
        {
            return failure;
        }
    }

    private async Task StoreAsync(Gauge gauge, RainForecast forecast, CancellationToken stop)
    {
        if (!await _inbox.StoreAsync([new Arrival(gauge.Id, [], forecast.Arrived) { RainForecast = forecast }], stop))
        {
            throw new SourceException("what it gave could not be stored") { IsOutage = true };
        }
    }

    private void Note(PollState state, SourceException? failure)
    {
        if (failure is null)
        {
            state.NoteSuccess();
            return;
        }

        state.NoteFailure(failure);
        _parts.Meters.SourceFailures.WithLabels(_provider.Key).Inc();
    }
}
