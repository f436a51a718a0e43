using System.Collections.Concurrent;
using FloodForecast.Service.Intake.Polling.Client;

namespace FloodForecast.Service.Intake.Polling;

/// <summary>What the pollers keep through a reload, so that one costs no requests and breaks no rate limit.</summary>
internal sealed class PollMemory
{
    private readonly ConcurrentDictionary<string, (object Asked, PollState State)> _states = [];

    public ConcurrentDictionary<string, RequestBudget> Budgets { get; } = [];

    /// <param name="name">What is polled.</param>
    /// <param name="asked">All that decides what is asked. If it has changed, the polling starts afresh.</param>
    public PollState StateOf(string name, object asked)
    {
        if (!_states.TryGetValue(name, out var known) || !known.Asked.Equals(asked))
        {
            known = _states[name] = (asked, new PollState());
        }

        return known.State;
    }
}
