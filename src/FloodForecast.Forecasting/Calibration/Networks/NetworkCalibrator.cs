namespace FloodForecast.Forecasting.Calibration.Networks;

/// <summary>
/// Calibrates a basin's reaches from the top down, since a reach looks as much further ahead as those above it do. It
/// goes on past a reach that is refused.
/// </summary>
/// <param name="requests">One for each gauge that is to be forecast. No water comes back to where it was.</param>
/// <param name="report">Is told of each outcome as it comes, from any thread but from one at a time.</param>
internal sealed class NetworkCalibrator(IReadOnlyList<CalibrationRequest> requests, Action<ReachOutcome> report)
{
    private readonly Dictionary<string, Task<ReachOutcome>> _started = [];
    private readonly Lock _reporting = new();

    /// <summary>Each reach holds its whole record several times over, so no more run than there are cores.</summary>
    private readonly TaskScheduler _cores = new ConcurrentExclusiveSchedulerPair(
        TaskScheduler.Default,
        Environment.ProcessorCount
    ).ConcurrentScheduler;

    /// <returns>In the order of the requests.</returns>
    public ReachOutcome[] Run() => Task.WhenAll([.. requests.Select(Start)]).GetAwaiter().GetResult();

    private Task<ReachOutcome> Start(CalibrationRequest request)
    {
        if (_started.TryGetValue(request.Downstream.Id, out Task<ReachOutcome>? started))
        {
            return started;
        }

        IEnumerable<CalibrationRequest> feeders = requests.Where(other => request.Upstream.Contains(other.Downstream));
        started = Task.WhenAll([.. feeders.Select(Start)])
            .ContinueWith(above => Calibrate(request, above.Result), default, TaskContinuationOptions.None, _cores);
        _started[request.Downstream.Id] = started;
        return started;
    }

    private ReachOutcome Calibrate(CalibrationRequest request, ReachOutcome[] feeders)
    {
        Duration? knownAhead = feeders.Select(feeder => feeder.Result?.Reach.Horizon).Append(request.KnownAhead).Max();
        ReachOutcome outcome;
        try
        {
            var calibrator = new Calibrator(request with { KnownAhead = knownAhead }, report: _ => { });
            outcome = new ReachOutcome(request, calibrator.Run(), Refusal: null);
        }
        catch (InputException refusal)
        {
            outcome = new ReachOutcome(request, Result: null, refusal.Message);
        }

        lock (_reporting)
        {
            report(outcome);
        }

        return outcome;
    }
}
