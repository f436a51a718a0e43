using FloodForecast.Forecasting.Flows;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Trust;

/// <summary>
/// Stands between one gauge's quality tests and its feed, and keeps back the readings that it doubts. To the rest of
/// the engine a doubted gauge is therefore a silent one.
/// </summary>
internal abstract class GaugeCheck(GaugeWatch watch)
{
    private Suspicion? _suspicion;
    private bool _breaksRecord;

    public GaugeFeed Feed => watch.Feed;

    public GaugeScale Scale => watch.Scale;

    /// <summary>Null while the gauge is trusted.</summary>
    public Suspicion? Suspicion => _suspicion;

    /// <inheritdoc cref="GaugeWatch.LastTrusted"/>
    public ReachSnapshot LastTrusted => watch.LastTrusted;

    /// <summary>Its sensor's last reading, whether or not that was believed.</summary>
    public SensorReading LastRead => watch.Last;

    /// <summary>Whether a second reading agreed with a jump that still awaits a third.</summary>
    public bool HasSecondedJump => Feed.Filter.HeldCount > 1;

    protected GaugeWatch Watch => watch;

    protected abstract Recovery Recovery { get; }

    /// <summary>Whether the doubt is one that its <see cref="Recovery"/> cannot end.</summary>
    protected virtual bool HoldsDoubt => false;

    private StaffWitness Staff => watch.Staff;

    /// <param name="reading">Later than any before.</param>
    public virtual void Accept(Reading reading)
    {
        foreach ((Reading height, ReadingFlag flag) in Feed.Test(reading))
        {
            if (flag == ReadingFlag.Manual)
            {
                TakeStaff(OnCalibratedZero(height, isStaff: true));
            }
            else if (flag is ReadingFlag.Ok or ReadingFlag.Stuck)
            {
                Reading sensor = OnCalibratedZero(height, isStaff: false);
                TakeSensor(sensor, isStuck: flag == ReadingFlag.Stuck, isNewest: height.Time == reading.Time);
            }
        }
    }

    /// <summary>Notes how the reach stands after a step.</summary>
    /// <param name="time">Of the step, in milliseconds since 1970.</param>
    public virtual void Follow(ReachHistory history, long time, bool hasWitness) =>
        watch.Follow(SnapshotOf(history), time, hasWitness, IsBelievedAt(time));

    /// <summary>Whether it is trusted, and is reporting as usual.</summary>
    public bool IsBelievedAt(long time) => _suspicion is null && !Feed.IsOverdueAt(time);

    /// <summary>Whether it has reported before, and is now silent or doubted.</summary>
    public bool IsLostAt(long time) =>
        Feed.HasReported && (_suspicion is null ? Feed.IsSilentAt(time) : Feed.IsOverdueAt(time));

    /// <summary>Forgets for how long the gauge has stood still.</summary>
    public virtual void RestartRuns() => watch.Flat.Restart();

    public virtual void Transfer(StateCodec codec)
    {
        Trust.Suspicion.Transfer(codec, ref _suspicion);
        Recovery.Transfer(codec);
        watch.Transfer(codec);
    }

    protected abstract ReachSnapshot SnapshotOf(ReachHistory history);

    /// <summary>The doubt that a trusted gauge's reading gives rise to, if any.</summary>
    /// <param name="isStuck">The quality tests found it stuck.</param>
    protected abstract Suspicion? Suspect(SensorReading reading, bool isStuck);

    /// <summary>Takes back what the gauge told the reach after its last good reading.</summary>
    protected virtual void Disown(long after, ReachSnapshot before) { }

    protected virtual void Note(SensorReading reading) => watch.Flat.Add(reading, toleranceMetres: 0);

    /// <summary>Allows for a zero that has moved unannounced. It is called before each reading is judged.</summary>
    protected virtual Reading OnCalibratedZero(Reading height, bool isStaff) => height;

    protected void EndDoubt()
    {
        _suspicion = null;
        watch.Falls.Restart();
        RestartRuns();
    }

    /// <summary>
    /// Makes the change to the reading that is about to be judged a step of the sensor, and not of the river.
    /// </summary>
    protected void BreakRecord()
    {
        _breaksRecord = true;
        watch.Falls.Restart();
    }

    private void TakeStaff(Reading height)
    {
        Staff.Take(SensorReading.Of(height));
        bool vouches = Staff.VouchesFor(watch.Last);
        if (vouches)
        {
            Recovery.ForgetShift();
        }

        bool endsDoubt = vouches && _suspicion is not null;
        if (endsDoubt)
        {
            EndDoubt();
        }

        // Visits to a dead sensor's staff do not make the gauge one that reports only that often.
        bool showsFault = _suspicion is null && Staff.Contradicts(watch.Last);
        Feed.Use(height, endsFault: endsDoubt || showsFault, setsInterval: !watch.Last.Exists);
    }

    private void TakeSensor(Reading height, bool isStuck, bool isNewest)
    {
        var reading = SensorReading.Of(height);
        if (Feed.Filter.DisownsFirst)
        {
            watch.Falls.Restart();
        }

        Note(reading);
        bool endsFault = Judge(reading, isStuck) || _breaksRecord;
        _breaksRecord = false;
        watch.Add(reading, beginsDoubt: _suspicion?.First == reading);
        if (_suspicion is null && !isStuck)
        {
            watch.Falls.Believe(reading);
            Feed.Use(height, endsFault || (isNewest && Feed.SensorHasRecovered));
        }
    }

    /// <summary>Begins, changes or ends the doubt.</summary>
    /// <returns>Whether the reading ends a fault with a step that is not the river's.</returns>
    private bool Judge(SensorReading reading, bool isStuck)
    {
        if (_suspicion is not { } earlier)
        {
            BeginAnyDoubt(reading, isStuck);
            return false;
        }

        if (HoldsDoubt)
        {
            return false;
        }

        Suspicion suspicion = earlier with { Kind = watch.Diagnosis.KindBy(reading, earlier) };
        _suspicion = suspicion;
        if (FallDiagnosis.GoesOnFalling(reading, suspicion))
        {
            _suspicion = null;
            return false;
        }

        bool isOver = !isStuck && !Staff.Contradicts(reading) && Recovery.Ends(reading, earlier, suspicion);
        if (isOver)
        {
            EndDoubt();
        }

        return isOver && Recovery.IsStep(reading, suspicion);
    }

    private void BeginAnyDoubt(SensorReading reading, bool isStuck)
    {
        if (Staff.VouchesFor(reading) || (SuspectByStaff(reading) ?? Suspect(reading, isStuck)) is not { } suspicion)
        {
            return;
        }

        _suspicion = suspicion;
        watch.BeginDoubtAt(reading.Time);
        if (suspicion.Kind != DoubtKind.Contradicted && Staff.Last.Time <= suspicion.LastGood.Time)
        {
            watch.GoBackTo(suspicion.Before);
            Feed.TakeBackAfter(suspicion.LastGood.Time, suspicion.LastGood.Height);
            Disown(suspicion.LastGood.Time, suspicion.Before);
        }
    }

    /// <summary>A sensor that agreed with the staff and then fell is judged as any other that falls.</summary>
    private Suspicion? SuspectByStaff(SensorReading reading)
    {
        bool isFirstSinceStaff = watch.Last.Time <= Staff.Last.Time;
        bool isDoubted = isFirstSinceStaff && Staff.Contradicts(reading) && !Staff.VouchesFor(watch.Last);
        return isDoubted ? new Suspicion(DoubtKind.Contradicted, Staff.Last, reading, LastTrusted) : null;
    }
}
