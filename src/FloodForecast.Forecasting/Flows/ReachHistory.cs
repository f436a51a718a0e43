using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Flows;

/// <summary>
/// The recent past at the reach's step, as heights in metres, with gaps filled as far as they can be yet.
/// </summary>
internal sealed class ReachHistory
{
    private readonly StepHistory[] _upstream;
    private readonly StepHistory[] _shares;

    /// <summary>The sum of the <see cref="LocalShares"/>. Null if the reach has none.</summary>
    private readonly StepHistory? _local;

    /// <summary>Every series, in the order in which they are saved.</summary>
    private readonly StepHistory[] _all;

    /// <param name="length">How many steps it keeps.</param>
    public ReachHistory(int branches, int length, bool hasLocalShares = false)
    {
        _upstream = new StepHistory[branches];
        _shares = new StepHistory[branches];
        Error = new StepHistory(length);
        Measured = new StepHistory(length);

        List<StepHistory> all = [];
        for (int i = 0; i < branches; i++)
        {
            _upstream[i] = new StepHistory(length);
            _shares[i] = new StepHistory(length);
            all.Add(_upstream[i]);
            all.Add(_shares[i]);
        }

        if (hasLocalShares)
        {
            _local = new StepHistory(length);
            all.Add(_local);
        }

        _all = [.. all, Error, Measured];
    }

    /// <summary>The height at each upstream gauge.</summary>
    public IReadOnlyList<StepHistory> Upstream => _upstream;

    /// <summary>The observed downstream height less the routed one. It is held since the last reading.</summary>
    public StepHistory Error { get; }

    /// <summary>
    /// 1 where <see cref="Error"/> rests on readings at both ends, close enough to learn from. Else 0.
    /// </summary>
    public StepHistory Measured { get; }

    public bool IsMeasured(int stepsAgo) => Measured[stepsAgo] != 0;

    /// <summary>The routed downstream height, which is the sum of the branches' shares and the local ones.</summary>
    public double Routed(int stepsAgo)
    {
        double routed = Local(stepsAgo);
        foreach (StepHistory share in _shares)
        {
            routed += share[stepsAgo];
        }

        return routed;
    }

    /// <summary>What the <see cref="LocalShares"/> added to the downstream height.</summary>
    public double Local(int stepsAgo) => _local?[stepsAgo] ?? 0;

    /// <summary>The downstream height as observed, or as inferred where there was no reading.</summary>
    public double Downstream(int stepsAgo) => Routed(stepsAgo) + Error[stepsAgo];

    /// <summary>Adds a step at which, so far, nothing has changed and nothing is measured.</summary>
    public void BeginStep(Branch[] branches)
    {
        Error.Push(Error[0]);
        Measured.Push(0);
        _local?.Push(_local[0]);
        for (int i = 0; i < branches.Length; i++)
        {
            _upstream[i].Push(branches[i].Height);
            _shares[i].Push(branches[i].Share);
        }
    }

    /// <summary>Notes where a branch stands at the newest step.</summary>
    public void Record(int index, Branch branch)
    {
        _upstream[index][0] = branch.Height;
        _shares[index][0] = branch.Share;
    }

    /// <summary>Notes the sum of the local shares at the newest step.</summary>
    public void RecordLocal(double share) => _local?[0] = share;

    /// <summary>Rewrites the past as if the local shares had always had one sum.</summary>
    public void FillLocal(double share) => _local?.Fill(share);

    /// <summary>Rewrites the past as if a branch had always stood where it does now.</summary>
    public void FillBranch(int index, Branch branch)
    {
        _upstream[index].Fill(branch.Height);
        _shares[index].Fill(branch.Share);
    }

    /// <summary>Rewrites the past as if the error had been steady. None of it counts as measured.</summary>
    public void FillError(double error)
    {
        Error.Fill(error);
        Measured.Fill(0);
    }

    /// <summary>Rewrites the last steps as if the error had been held through them, with no reading.</summary>
    public void HoldError(double error, long steps)
    {
        for (int stepsAgo = 0; stepsAgo < Math.Min(steps, Error.Length); stepsAgo++)
        {
            Error[stepsAgo] = error;
            Measured[stepsAgo] = 0;
        }
    }

    /// <summary>
    /// The length follows from how far back the error model and the band look. So that a change in those does not cost
    /// the history, one that was saved at another length is restored too.
    /// </summary>
    public void Transfer(StateCodec codec)
    {
        int savedLength = codec.Remaining is { } numbers ? (numbers / _all.Length) - 1 : Error.Length;
        if (savedLength > 0 && savedLength != Error.Length)
        {
            RestoreResized(codec, savedLength);
            return;
        }

        foreach (StepHistory series in _all)
        {
            series.Transfer(codec);
        }
    }

    private void RestoreResized(StateCodec codec, int savedLength)
    {
        foreach (StepHistory series in _all)
        {
            series.RestoreResized(codec, savedLength);
        }

        for (int stepsAgo = savedLength; stepsAgo < Measured.Length; stepsAgo++)
        {
            Measured[stepsAgo] = 0;
        }
    }
}
