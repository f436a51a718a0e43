using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Backups;

/// <summary>
/// A gauge and its backup. It says which of them shows the river, and makes one record of the two. Where they disagree,
/// the lower is wrong, unless they parted gradually and the higher stands still. Times are milliseconds since 1970.
/// </summary>
internal sealed class SensorPair
{
    /// <summary>Two sensors in one river disagree beyond this, m. Waves and the draw of a pier stay below it.</summary>
    private const double DisagreementMetres = 0.2;

    /// <summary>No noise parts them by this much, so such a disagreement need not last, m.</summary>
    private const double PlainDisagreementMetres = 0.4;

    /// <summary>They agree again within this, m. It is the smaller, so that the choice does not flicker.</summary>
    private const double AgreementMetres = 0.1;

    /// <summary>The usual difference is learnt only from readings between which the river moved less, m.</summary>
    private const double NegligibleMetres = 0.01;

    /// <summary>A sensor that is this far below the other has collapsed, and not merely slipped, m.</summary>
    private const double CollapseMetres = 1;

    /// <summary>A sensor stands still if it has read the same for this much longer than the other has.</summary>
    private const long StillMilliseconds = NodaConstants.MillisecondsPerHour;

    /// <summary>A sensor that is left alone is believed again after this, so that an alert can always end.</summary>
    private const long LongestLoneDoubt = 3L * NodaConstants.MillisecondsPerDay;

    private readonly UsualDifference _difference = new();
    private readonly Parting _parting = new();
    private Disagreement? _disagreement;

    // The sensors' heights when they were last compared. Before that, each counts as having fallen suddenly.
    private double _firstBefore = double.MaxValue;
    private double _backupBefore = double.MaxValue;

    /// <param name="gauge">It has a <see cref="Gauge.Backup"/>.</param>
    /// <param name="limits">Those of the gauge.</param>
    public SensorPair(Gauge gauge, GaugeLimits limits)
    {
        First = new SensorTrack(gauge, limits);
        Backup = new SensorTrack(gauge.Backup!, gauge.LimitsOfBackup(limits));
    }

    public SensorTrack First { get; }

    public SensorTrack Backup { get; }

    /// <summary>The doubt of whichever sensor is blamed. Null while they agree.</summary>
    public GaugeDoubt? Doubt =>
        _disagreement is { } open
            ? new GaugeDoubt(Blamed(open).Gauge.Id, open.Kind, Instant.FromUnixTimeMilliseconds(open.Since))
            : null;

    /// <summary>Whether the backup reports and is believed, while the first sensor is silent or doubted.</summary>
    public bool UsesBackupAt(long time)
    {
        bool firstHasFailed = _disagreement is null ? !First.IsReportingAt(time) : _disagreement.Value.BlamesFirst;
        return firstHasFailed && Backup.IsReportingAt(time);
    }

    /// <summary>Says that a gauge's backup is in use, as a clause for an operator.</summary>
    public static string InUse(Gauge gauge) =>
        $"the backup {gauge.Backup!.Name} is in use in place of {gauge.Name}".OneLine();

    /// <summary>Uses up both sensors' readings to a time, and gives the one record as the gauge's own stages.</summary>
    public Reading[] Merge(ReadingQueue first, ReadingQueue backup, Instant until)
    {
        List<Reading> merged = [];
        while (first.Peek?.Time <= until || backup.Peek?.Time <= until)
        {
            Instant next = Instant.Min(first.Peek?.Time ?? until, backup.Peek?.Time ?? until);
            Reading? own = first.Peek?.Time == next ? first.Take() : null;
            Reading? spare = backup.Peek?.Time == next ? backup.Take() : null;
            if (Take(own, spare, next.ToUnixTimeMilliseconds()) is { } chosen)
            {
                merged.Add(chosen);
            }
        }

        return [.. merged];
    }

    /// <summary>
    /// Takes a reach's word that the first sensor stands still, if the backup has moved since it stopped.
    /// </summary>
    public void Heed(GaugeDoubt doubt)
    {
        bool isOfStillness = doubt.Kind is DoubtKind.Frozen or DoubtKind.Pegged;
        if (isOfStillness && Backup.UnchangedSince > First.UnchangedSince && _disagreement?.IsDecided != true)
        {
            _disagreement = new Disagreement(BlamesFirst: true, doubt.Kind, First.Newest, IsDecided: true);
        }
    }

    public void Transfer(StateCodec codec)
    {
        First.Transfer(codec);
        Backup.Transfer(codec);
        _difference.Transfer(codec);
        _parting.Transfer(codec);
        Disagreement.Transfer(codec, ref _disagreement);
        codec.Transfer(ref _firstBefore);
        codec.Transfer(ref _backupBefore);
    }

    private static bool StandsStill(SensorTrack sensor, SensorTrack other) =>
        Math.Min(sensor.Newest, other.UnchangedSince) - sensor.UnchangedSince >= StillMilliseconds;

    private SensorTrack Blamed(Disagreement disagreement) => disagreement.BlamesFirst ? First : Backup;

    /// <summary>Takes what each sensor read at one time, and gives the reading to go by, if there is one.</summary>
    private Reading? Take(Reading? own, Reading? spare, long time)
    {
        Note(First, own);
        Note(Backup, spare);
        Compare(time);
        if (own?.IsManual == true)
        {
            return own;
        }

        bool usesBackup = UsesBackupAt(time);
        if (spare is not null && (spare.Value.IsManual || usesBackup))
        {
            return AsFirst(spare.Value);
        }

        return usesBackup || _disagreement?.BlamesFirst == true ? null : own;
    }

    /// <summary>The usual difference is added, so that a change of sensor is no step in the river.</summary>
    private Reading AsFirst(Reading spare)
    {
        double stage = First.Gauge.StageOfBackup(spare) + (spare.IsManual ? 0 : _difference.Metres);
        Reading reading = First.Gauge.HasDischargeAlone
            ? EquivalentStage.OfReported(spare.Time, EquivalentStage.Discharge(stage))
            : Reading.Rounded(spare.Time, stage);
        return reading with { IsManual = spare.IsManual };
    }

    private void Note(SensorTrack sensor, Reading? reading)
    {
        if (reading is { IsManual: true } staff)
        {
            DecideByStaff(sensor.HeightOf(staff), staff.Time.ToUnixTimeMilliseconds());
        }
        else if (reading is not null)
        {
            sensor.Offer(reading.Value);
        }
    }

    /// <summary>A staff reading that agrees with the blamed sensor turns the blame on the other.</summary>
    private void DecideByStaff(double height, long time)
    {
        if (_disagreement is not { } open)
        {
            return;
        }

        SensorTrack other = open.BlamesFirst ? Backup : First;
        double distance = Math.Abs(Blamed(open).Height - height);
        if (distance <= DisagreementMetres && distance < Math.Abs(other.Height - height))
        {
            _disagreement = new Disagreement(!open.BlamesFirst, DoubtKind.Shifted, time, IsDecided: true);
        }
    }

    private void Compare(long time)
    {
        if (!First.IsReportingAt(time) || !Backup.IsReportingAt(time))
        {
            ForgetLoneDoubt(time);
        }
        else if (First.IsSettled && Backup.IsSettled)
        {
            Weigh(time);
            _firstBefore = First.Height;
            _backupBefore = Backup.Height;
        }
    }

    private void ForgetLoneDoubt(long time)
    {
        if (time - Math.Min(First.Newest, Backup.Newest) > LongestLoneDoubt)
        {
            _disagreement = null;
        }
    }

    private void Weigh(long time)
    {
        // The two may have been read at different times, and the river has moved between them.
        double movement = Backup.MovementIn(First.Newest - Backup.Newest);
        double difference = First.Height - Backup.Height;

        // The usual difference is bounded, or a sensor that sinks slowly would take it along.
        double unusual = difference - Math.Clamp(_difference.Metres, -DisagreementMetres, DisagreementMetres);
        double unexplained = Math.Abs(unusual) - movement;
        bool isApart = unexplained > DisagreementMetres;
        _parting.Add(time, isApart);
        if (isApart && IsBeyondNoise(unexplained, time) && _disagreement?.IsDecided != true)
        {
            _disagreement = Blame(unusual, _disagreement?.Since ?? time);
        }
        else if (_disagreement is { } open)
        {
            bool isOver = Math.Abs(unusual) <= AgreementMetres && HasMovedSinceBlamed(open);
            _disagreement = isOver ? null : open;
        }
        else if (!isApart && movement <= NegligibleMetres)
        {
            _difference.Add(time, difference);
        }
    }

    private bool IsBeyondNoise(double unexplained, long time)
    {
        bool oneIsStill = StandsStill(First, Backup) || StandsStill(Backup, First);
        bool wereCompared = _firstBefore != double.MaxValue;
        double step = First.Height - Backup.Height - (_firstBefore - _backupBefore);
        bool isSudden = wereCompared && Math.Abs(step) > DisagreementMetres;
        return unexplained > PlainDisagreementMetres || isSudden || oneIsStill || _parting.HasLastedAt(time);
    }

    /// <summary>A frozen sensor is right for a moment whenever the river passes its reading.</summary>
    private bool HasMovedSinceBlamed(Disagreement open) => Blamed(open).UnchangedSince > open.Since;

    /// <param name="difference">The first sensor's height less the backup's, m.</param>
    private Disagreement Blame(double difference, long since)
    {
        bool firstIsLower = difference < 0;
        double fallOfLower = firstIsLower ? _firstBefore - First.Height : _backupBefore - Backup.Height;
        bool lowerFellAway = _disagreement is null && fallOfLower > DisagreementMetres;
        bool firstIsStill = StandsStill(First, Backup);
        if (!lowerFellAway && (firstIsStill || StandsStill(Backup, First)))
        {
            DoubtKind stillKind = firstIsStill == firstIsLower ? DoubtKind.Pegged : DoubtKind.Frozen;
            return new Disagreement(BlamesFirst: firstIsStill, stillKind, since, IsDecided: false);
        }

        DoubtKind kind = Math.Abs(difference) > CollapseMetres ? DoubtKind.Collapsed : DoubtKind.Shifted;
        return new Disagreement(BlamesFirst: firstIsLower, kind, since, IsDecided: lowerFellAway);
    }
}
