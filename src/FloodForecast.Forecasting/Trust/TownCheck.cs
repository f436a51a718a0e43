using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Flows;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Trust;

/// <summary>
/// Checks the downstream gauge against the routing. It warns by the higher of the two: a town that falls away from the
/// routing, or does not move with it, is doubted, and one that rises above it is believed.
/// </summary>
internal sealed class TownCheck : GaugeCheck
{
    private readonly ReachTracker _tracker;
    private readonly TownWatch _town;
    private readonly TownRecovery _recovery;
    private readonly TownSymptoms _symptoms;

    public TownCheck(Reach reach, GaugeFeed feed, ReachTracker tracker)
        : base(new GaugeWatch(reach, feed, GaugeScale.OfTown(reach)))
    {
        _tracker = tracker;
        Routing = new TownRouting(reach, tracker.History.Error.Length);
        _town = new TownWatch(reach, Watch, Routing);
        _recovery = new TownRecovery(reach, Watch, _town);
        _symptoms = new TownSymptoms(reach, Watch, _town, _recovery);
    }

    public TownRouting Routing { get; }

    /// <inheritdoc cref="TownWatch.LocalFlood"/>
    public double LocalFlood => _town.LocalFlood;

    /// <inheritdoc cref="TownWatch.Pace"/>
    public double Pace => _town.Pace;

    protected override Recovery Recovery => _recovery;

    public override void Accept(Reading reading)
    {
        _town.NoteAnyAbandonedJump(reading.Time.ToUnixTimeMilliseconds());
        base.Accept(reading);
    }

    public override void Follow(ReachHistory history, long time, bool hasWitness)
    {
        base.Follow(history, time, hasWitness);
        _town.Follow(history, time);
        if (hasWitness && IsBelievedAt(time) && _recovery.RecentShiftAt(time) is null)
        {
            _town.LearnUsualError();
        }
    }

    public override void RestartRuns()
    {
        base.RestartRuns();
        _town.RestartRuns();
    }

    public override void Transfer(StateCodec codec)
    {
        base.Transfer(codec);
        _town.Transfer(codec);
    }

    protected override ReachSnapshot SnapshotOf(ReachHistory history) =>
        Routing.SnapshotOf(history, _tracker.Local.Runoff);

    protected override void Note(SensorReading reading)
    {
        base.Note(reading);
        _town.Note(reading);
    }

    protected override Suspicion? Suspect(SensorReading reading, bool isStuck) => _symptoms.Suspect(reading, isStuck);

    protected override void Disown(long after, ReachSnapshot before) => _tracker.DisownAfter(after, before.Error);
}
