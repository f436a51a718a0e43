using FloodForecast.Forecasting.Alerts;
using FloodForecast.Forecasting.Tests.Simulation.Daemon;
using FloodForecast.Forecasting.Tests.Simulation.Worlds;

namespace FloodForecast.Forecasting.Tests.Simulation.Promises;

/// <summary>The promises about when an alert is open, checked against the true river.</summary>
internal sealed class AlertChecks(World world, List<Moment> moments)
{
    /// <summary>A river is truly low this far below the lowest level, m.</summary>
    public const double LowMargin = 0.7;

    /// <summary>An alert must have ended once its gauge has shown a low river for this long.</summary>
    public const double HoursToEnd = 12;

    /// <summary>A gauge that has been broken is given this much longer.</summary>
    private const double HoursToRegainTrust = 8;

    private readonly Witnesses _witnesses = new(world);

    public void AlertKeepsItsId(Verdict verdict)
    {
        foreach ((Moment before, Moment after) in moments.Zip(moments.Skip(1)))
        {
            if (before.Flood is { } open)
            {
                bool hasEnded = after.Sent.Any(notice => notice.Alert.Id == open.Id && notice.Event.IsEnd());
                verdict.Require(
                    hasEnded || after.Flood?.Id == open.Id,
                    after.Hours,
                    "an alert lost its id, or vanished"
                );
            }
        }
    }

    /// <summary>It is excused if the river is above the level, but no working gauge could show that.</summary>
    public void NoFalseClear(Verdict verdict)
    {
        foreach ((Moment before, Moment after) in moments.Zip(moments.Skip(1)))
        {
            if (after.Rank >= before.Rank)
            {
                continue;
            }

            double stage = after.Levels[after.Rank + 1].Stage;
            bool isFalse = _witnesses.IsAbove(stage, after.Hours);
            if (isFalse && !IsKnowable(stage, after.Hours))
            {
                verdict.Excuse();
                continue;
            }

            verdict.Require(!isFalse, after.Hours, "an alert was cleared or lowered with the river above its level");
        }
    }

    /// <summary>It is excused if nobody is warned, but no working gauge has had the time to show the flood.</summary>
    public void FloodIsWarnedOf(Verdict verdict)
    {
        foreach (Moment moment in moments)
        {
            for (int rank = 0; rank < moment.Levels.Count; rank++)
            {
                if (_witnesses.IsAbove(moment.Levels[rank].Stage, moment.Hours))
                {
                    CheckWarning(verdict, moment, rank);
                }
            }
        }
    }

    /// <summary>
    /// It is excused while the town's gauge is broken, and just after the upper one has shown a false wave.
    /// </summary>
    public void AlertEnds(Verdict verdict)
    {
        foreach (Moment moment in moments.SkipWhile(one => one.Flood is null))
        {
            double from = moment.Hours - HoursToEnd;
            double foreseen = moment.Hours + moment.Reach.Horizon.TotalHours;
            bool isYoung = moment.Flood?.Raised > World.TimeAt(from);
            if (isYoung || !_witnesses.IsBelow(moment.Levels[0].Stage - LowMargin, from, foreseen))
            {
                continue;
            }

            if (moment.Flood is not null && MayStayOpen(moment))
            {
                verdict.Excuse();
                continue;
            }

            verdict.Require(moment.Flood is null, moment.Hours, "an alert is still open over a low river");
        }
    }

    public void CalmIsQuiet(Verdict verdict)
    {
        bool isSound = !world.Incidents.Any(one =>
            one.IsOfGauge || one.Kind is Mishap.DaemonClock or Mishap.NoRainForecasts
        );
        double lowestLevel = moments.Min(moment => moment.Levels[0].Stage);
        if (isSound && _witnesses.IsBelow(lowestLevel - LowMargin, 0, World.Hours))
        {
            Moment? rang = moments.Find(moment => moment.Sent.Any(notice => notice.IsUrgent));
            verdict.Require(rang is null, rang?.Hours ?? 0, "somebody was rung for nothing");
        }
    }

    private void CheckWarning(Verdict verdict, Moment moment, int rank)
    {
        double stage = moment.Levels[rank].Stage;
        bool isAlerted = moment.Rank >= rank && moment.Flood!.IsAnnounced;
        if (isAlerted || _witnesses.TownShows(stage, moment.Hours))
        {
            verdict.Require(isAlerted, moment.Hours, "the town's gauge shows a level that has no alert");
        }
        else if (moment.HasUrgentFault || _witnesses.UpperShows(stage, moment.Hours))
        {
            verdict.Require(
                moment.HasUrgentFault,
                moment.Hours,
                "the upper gauge shows a level that nobody is told of"
            );
        }
        else
        {
            verdict.Excuse();
        }
    }

    private bool MayStayOpen(Moment moment)
    {
        double from = moment.Hours - HoursToEnd;
        bool isMended = _witnesses.Works(Site.Town, Math.Max(0, from - HoursToRegainTrust), moment.Hours);
        return !isMended
            || HasFalseWave(from, moment.Hours)
            || (moment.Flood!.ExpectedFlood!.LacksData && LacksWitness(moment));
    }

    /// <summary>
    /// A gauge that has been broken needs another to bear it out. An operator must then close the alert.
    /// </summary>
    private bool LacksWitness(Moment moment)
    {
        bool upperIsBroken = !_witnesses.Works(Site.Upper, moment.Hours - HoursToEnd, moment.Hours);
        return _witnesses.UpperReadsHigh(moment.Hours) || (upperIsBroken && _witnesses.TownWasHarmedBy(moment.Hours));
    }

    private bool IsKnowable(double stage, double hours) =>
        _witnesses.TownShows(stage, hours)
        || _witnesses.UpperShows(stage, hours)
        || world.Incidents.Any(incident => IsPlainLossInFlood(incident, stage, hours));

    /// <summary>
    /// A gauge that showed the flood, and then vanished or fell dry, needs no other to show that it is lost.
    /// </summary>
    private bool IsPlainLossInFlood(Incident incident, double stage, double hours) =>
        incident is { Site: Site.Town, Kind: Mishap.TornOut or Mishap.Zeros or Mishap.Silent }
        && incident.IsOnAt(hours)
        && _witnesses.TownShows(stage, incident.At - World.Tick);

    /// <summary>
    /// A sensor that breaks or mends upstream may look like a flood on its way, which is credible evidence.
    /// </summary>
    private bool HasFalseWave(double from, double until)
    {
        bool IsRecent(double hours) => hours >= from && hours <= until;

        return world.Incidents.Any(one =>
            one is { IsOfSensor: true, Site: Site.Upper } && (IsRecent(one.At) || IsRecent(one.End))
        );
    }
}
