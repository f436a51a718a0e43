using FloodForecast.Forecasting.Backups;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Correction;
using FloodForecast.Forecasting.Correction.Bands;
using FloodForecast.Forecasting.Flows;
using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Forecasting.State;
using FloodForecast.Forecasting.Trust;

namespace FloodForecast.Forecasting.Engine;

/// <summary>
/// The one engine behind the daemon, replay and calibration. Its state after a step is a function of the reach and of
/// the readings up to that step's time, and of nothing else.
/// </summary>
internal sealed class ReachEngine
{
    /// <summary>The history holds the present step and one to spare, beyond what is looked back on.</summary>
    private const int SpareHistorySteps = 2;

    private readonly StepGrid _grid;
    private readonly ReachBackups _backups;
    private readonly ReachRain _rain;
    private readonly ErrorModel _errorModel;
    private readonly ReachBands _bands;
    private readonly ReachTracker _tracker;
    private readonly ReachTrust _trust;
    private readonly TrackerStepper _stepper;
    private readonly RoutedForecast _outlook;
    private readonly ForecastComposer _composer;
    private readonly ReachParts _parts;
    private readonly double[] _heights;
    private long _learntUntil = GaugeFeed.Never;

    /// <param name="state">From <see cref="Save"/> on the same reach. Without one, it starts from the model.</param>
    /// <exception cref="InvalidDataException">The state, or the model, does not fit the reach.</exception>
    /// <exception cref="InputException">A part of either comes from a later release.</exception>
    public ReachEngine(Reach reach, SavedState? state = null)
    {
        GaugeFeed[] feeds = [.. reach.Gauges.Select(gauge => new GaugeFeed(reach, gauge))];
        var discharge = new ForecastDischarge(reach);
        _grid = reach.Grid;
        _backups = new ReachBackups(reach);
        _rain = new ReachRain(reach);
        _errorModel = ErrorModelFactory.Create(reach);
        _bands = new ReachBands(reach);

        int lookBack = Math.Max(Math.Max(_errorModel.Memory, _bands.Memory), discharge.Memory);
        var local = new LocalShares(reach, feeds, _rain);
        _tracker = new ReachTracker(reach, feeds, local, _errorModel.ErrorTrack, lookBack + SpareHistorySteps);
        _trust = new ReachTrust(reach, feeds, _tracker);
        StormLatitude? storm = local.Runoff is null ? null : new StormLatitude(reach, local.Runoff, _rain);
        _stepper = new TrackerStepper(
            reach.Grid,
            feeds,
            _rain,
            _tracker,
            _trust,
            storm,
            FloodLatitude.Of(reach, feeds)
        );
        _outlook = new RoutedForecast(reach, _tracker, feeds) { Rain = _rain };
        _composer = new ForecastComposer(reach, feeds, _tracker, _trust, _bands, discharge);
        _heights = new double[_outlook.Length];

        _parts = ListParts();
        LostParts = Restore(reach, state).ConvertAll(part => part.Name);
    }

    /// <summary>The last step taken. Every reading up to its time has been used, and none after.</summary>
    public long? Position => _stepper.Position;

    /// <summary>In the order of <see cref="Reach.Gauges"/>.</summary>
    public IReadOnlyList<GaugeFeed> Feeds => _stepper.Feeds;

    /// <summary>The silence of all its gauges after which the reach stops stepping, ms.</summary>
    public long Gap => Feeds.Max(feed => feed.Gap);

    /// <summary>Every part of its state.</summary>
    public IReadOnlyList<StatePart> Parts => _parts.All;

    /// <summary>
    /// The names of the parts that started afresh, because the state that it was given, or else the model, lacked them
    /// or had them in a version too old to read. The caller should tell the operator.
    /// </summary>
    public IReadOnlyList<string> LostParts { get; }

    /// <summary>With no branch, only a reading of its own gauge can say where the river stands.</summary>
    private bool IsRoutedInFull =>
        _tracker.Routing.Branches.Length == 0 ? _tracker.HasObserved : _tracker.Routing.HasEveryBranch;

    /// <summary>How often one of <see cref="Reach.Sensors"/> usually reports, ms. Zero until that is known.</summary>
    public long UsualIntervalOf(int sensor)
    {
        if (sensor < Feeds.Count)
        {
            return Feeds[sensor].UsualInterval;
        }

        int rainGauge = sensor - Feeds.Count;
        return rainGauge < _rain.Feeds.Length ? _rain.Feeds[rainGauge].UsualInterval : _backups.UsualIntervalOf(sensor);
    }

    public SavedState Save() => StateParts.Save(Parts);

    /// <summary>The parts that go in a model file.</summary>
    public SavedState SaveLearnt() => _parts.SaveLearnt();

    /// <inheritdoc cref="TrackerStepper.NextStep"/>
    public long? NextStep(ReadingQueue[] readings) => _stepper.NextStep(readings);

    /// <summary>Takes a step, using up the readings to its time.</summary>
    /// <param name="step">From <see cref="NextStep"/>.</param>
    /// <param name="readings">Those that wait at each of <see cref="Reach.Sensors"/>.</param>
    /// <param name="issue">Whether a forecast is wanted. The state is the same either way.</param>
    /// <param name="futures">What is known of the upstream gauges' futures. Without it they are held.</param>
    /// <param name="rain">The forecasts of rain. They are learnt from, so every step must be given them.</param>
    /// <returns>Null if none is wanted, or if the gauges heard from so far give nothing to forecast from.</returns>
    public Forecast? Take(
        long step,
        ReadingQueue[] readings,
        bool issue,
        ExpectedStagesSource? futures = null,
        RainForecastSource? rain = null
    )
    {
        _stepper.BeginStep(step, _backups.Merge(readings, _grid.TimeOf(step)));
        _outlook.Renew(rain);
        Learn(step);
        Forecast? forecast = issue ? Issue(futures) : null;
        _stepper.EndStep();
        if (_backups.Exist)
        {
            _backups.Heed(_trust.Doubts(), _grid.TimeOf(step));
        }

        return forecast;
    }

    private ReachParts ListParts() =>
        new(
            position: _stepper.PositionPart(),
            following:
            [
                .. _backups.Parts(),
                .. _stepper.Parts(),
                .. _errorModel.WorkingParts(),
                .. _bands.WorkingParts(),
            ],
            learnt: [.. _errorModel.LearntParts(), .. _bands.LearntParts()],
            learntUntil: new StatePart("learnt-until", Version: 1, codec => codec.Transfer(ref _learntUntil))
        );

    /// <returns>The parts that start afresh.</returns>
    private List<StatePart> Restore(Reach reach, SavedState? state)
    {
        SavedState? fromModel = reach.Model?.Learnt.GetValueOrDefault(reach.ErrorModel.Name);
        if (fromModel is not null)
        {
            _learntUntil = reach.Grid.Floor(reach.Model!.Until);
        }

        if (state is null)
        {
            return fromModel is null ? [] : _parts.RestoreLearnt(fromModel);
        }

        List<StatePart> lost = _parts.Restore(state, fromModel);

        // With no position, the first step starts every part in any case.
        if (Position is not null)
        {
            foreach (StatePart part in lost)
            {
                part.StartAfresh?.Invoke();
            }
        }

        return lost;
    }

    private void Learn(long step)
    {
        bool isNewLesson = step > _learntUntil;
        _bands.Verify(_outlook, mayLearn: isNewLesson);
        if (isNewLesson)
        {
            _errorModel.Learn(_outlook);
            _learntUntil = step;
        }

        NoteBand();
        if (_outlook.ExpectsRain)
        {
            // The plain band is kept in training, for the day when the forecasts of rain stop.
            _outlook.IgnoreRain();
            NoteBand();
            _outlook.ExpectRain();
        }
    }

    private void NoteBand()
    {
        BandModel band = _bands.For(_outlook);
        if (band.Wants(_outlook) && TryPredict(usesKnownInflow: false))
        {
            band.Note(_outlook, _heights);
        }
    }

    private Forecast? Issue(ExpectedStagesSource? futures)
    {
        if (futures is not null)
        {
            _outlook.Expect(futures);
        }

        if (!TryPredict(usesKnownInflow: true))
        {
            return null;
        }

        EnsembleSpread? spread = IsRoutedInFull ? EnsembleSpread.Of(_outlook, _errorModel) : null;
        Forecast forecast = _backups.Explain(_composer.Compose(_outlook, _heights, spread));
        return _stepper.BorneOut is null ? forecast : forecast with { BorneOut = _stepper.BorneOut };
    }

    /// <returns>False if there is nothing to forecast from.</returns>
    private bool TryPredict(bool usesKnownInflow)
    {
        if (IsRoutedInFull)
        {
            _errorModel.Predict(_outlook, usesKnownInflow, _heights);
            return true;
        }

        // The routing lacks a branch, so only its changes mean anything, whatever the error model.
        ErrorModel.Persist(_outlook, usesKnownInflow, _heights);
        return _tracker.HasObserved;
    }
}
