using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Trust;

/// <summary>How the reach stood after one step, as the check of one gauge needs it. All are in metres.</summary>
/// <param name="Routed">The routed height at the town.</param>
/// <param name="Error">The town's height less the routed one.</param>
/// <param name="RiseEachHour">The part of the town's rise that only this gauge tells of.</param>
internal readonly record struct ReachSnapshot(double Routed, double Error, double RiseEachHour)
{
    /// <summary>The town's height, as observed or as inferred.</summary>
    public double Town => Routed + Error;

    /// <summary>
    /// The town's height by the upstream gauges alone. It differs where the routing follows the town, and leaves out
    /// the runoff that is not sure.
    /// </summary>
    public double ByUpstream { get; init; } = Routed;

    /// <summary>The town's height less <see cref="ByUpstream"/>.</summary>
    public double Unexplained => Error + (Routed - ByUpstream);

    /// <summary>The same, with the town standing so far above <see cref="ByUpstream"/>.</summary>
    public ReachSnapshot WithUnexplained(double metres) => this with { Error = metres - (Routed - ByUpstream) };

    /// <summary>Transfers a snapshot that is usually the same as one which was transferred before it.</summary>
    public static void TransferUnlessSame(StateCodec codec, ref ReachSnapshot snapshot, ReachSnapshot other)
    {
        bool isSame = snapshot == other;
        codec.Transfer(ref isSame);
        if (isSame)
        {
            snapshot = other;
            return;
        }

        Transfer(codec, ref snapshot);
    }

    public static void Transfer(StateCodec codec, ref ReachSnapshot snapshot)
    {
        (double routed, double error, double riseEachHour) = snapshot;
        double byUpstream = snapshot.ByUpstream;
        codec.Transfer(ref routed);
        codec.Transfer(ref error);
        codec.Transfer(ref riseEachHour);
        codec.Transfer(ref byUpstream);
        snapshot = new ReachSnapshot(routed, error, riseEachHour) { ByUpstream = byUpstream };
    }
}
