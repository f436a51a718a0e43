namespace FloodForecast.Forecasting.Reaches;

/// <summary>
/// What an error model sees at one step: the past, and the routed futures. Futures are indexed by lead in steps, with
/// the present at 0, and are routed only when asked for.
/// </summary>
internal sealed class Outlook(Reach reach, ReachTracker tracker)
{
    private readonly double[] _heights = new double[reach.Leads + 1];
    private readonly double[] _share = new double[reach.Leads + 1];
    private readonly double[] _routed = new double[reach.Leads + 1];
    private readonly double[] _loops = new double[reach.Model is null ? reach.Leads + 1 : 0];
    private bool _isRouted;

    public long Step => tracker.Step;

    public ReachHistory History => tracker.History;

    /// <summary>The routed downstream height with every upstream gauge held, m.</summary>
    public ReadOnlySpan<double> Routed
    {
        get
        {
            Route();
            return _routed;
        }
    }

    /// <summary>The routed discharge over the normal discharge of the routed depth. Empty without a real channel.</summary>
    public ReadOnlySpan<double> Loops
    {
        get
        {
            Route();
            return _loops;
        }
    }

    /// <summary>Forgets the futures of the step before.</summary>
    public void Renew() => _isRouted = false;

    private void Route()
    {
        if (_isRouted)
        {
            return;
        }

        Array.Clear(_routed);
        for (int i = 0; i < tracker.Branches.Count; i++)
        {
            Array.Fill(_heights, tracker.Branches[i].Height);
            tracker.Branches[i].Roll(_heights, reach.Grid.TimeOf(Step), _share, _loops);
            for (int lead = 0; lead < _routed.Length; lead++)
            {
                _routed[lead] += _share[lead];
            }
        }

        _isRouted = true;
    }
}
