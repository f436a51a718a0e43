using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Flows;
using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Correction.Bands;

/// <summary>
/// The 90% band around any error model's forecast. It notes each band, checks it once the outcome is in, and so keeps
/// its own width honest. See <see cref="LearntBand"/> and <see cref="Headroom"/> for what it learns.
/// </summary>
internal sealed class BandModel
{
    /// <summary>Half the centimetre that most gauges are read to, m.</summary>
    private const double LeastHalfWidth = 0.005;

    /// <summary>A small stream stands still for days, and its band would then hold far more than it says, m.</summary>
    private const double LeastHalfWidthWithRain = 0.001;

    // Bounds on the travel time that the signs of unrest look back over.
    private const int FewestTravelSteps = 4;
    private const int MostTravelSteps = 200;

    /// <summary>How far each new error moves the running mean of the recent ones.</summary>
    private const double RecentMissRate = 0.25;

    /// <summary>A flood that is a whole calibrated range above that range adds this many times the error.</summary>
    private const double WideningAboveRange = 4;

    /// <summary>Keeps the highness finite on a river whose high water is its median, m.</summary>
    private const double LeastRiseToHighWater = 1e-3;

    /// <summary>
    /// The version of both parts that added the headroom. An older part keeps all else that it holds.
    /// </summary>
    private const int HeadroomVersion = 2;

    private readonly Reach _reach;
    private readonly string _name;
    private readonly AnchorLeads _anchors;
    private readonly StageRange _range;
    private readonly int _travelSteps;
    private readonly double _leastHalfWidth;
    private readonly LearntBand _learnt;
    private readonly Headroom _headroom;
    private readonly OpenForecasts _open;
    private readonly double[] _recentMisses;

    /// <summary>For each open forecast, the river's height when it was issued, m above the median.</summary>
    private readonly OpenForecasts _starts;

    /// <summary>At each anchor, the wider side of the last band that was noted with every gauge reporting, m.</summary>
    private readonly double[] _lastFreshWidths;

    /// <param name="name">Names its parts of the state.</param>
    public BandModel(Reach reach, string name = "band")
    {
        _name = $"{reach.ErrorModel.Name}/{name}";
        _reach = reach;
        _anchors = new AnchorLeads(reach);
        _range = reach.Range;
        _leastHalfWidth = reach.Rain.Count > 0 ? LeastHalfWidthWithRain : LeastHalfWidth;
        _travelSteps = Math.Clamp(reach.Grid.StepsIn(reach.TravelTime), FewestTravelSteps, MostTravelSteps);
        _learnt = new LearntBand(_anchors, _travelSteps);
        _headroom = new Headroom(reach, _anchors.Count);
        _starts = new OpenForecasts(_anchors, noteLength: 1);
        _open = new OpenForecasts(_anchors, _anchors.Count * BandNote.Length);
        _recentMisses = new double[_anchors.Count];
        _lastFreshWidths = new double[_anchors.Count];
    }

    /// <summary>How many steps of history it looks back on.</summary>
    public int Memory => Math.Max(_anchors.Lateness, _travelSteps);

    /// <summary>It is named for the error model, since it is that model's errors that the band has learnt.</summary>
    public StatePart LearntPart() => new($"{_name}/learnt", HeadroomVersion, TransferLearnt) { OldestVersion = 1 };

    public StatePart WorkingPart() => new($"{_name}/working", HeadroomVersion, TransferWorking) { OldestVersion = 1 };

    /// <summary>Takes over what another band has learnt, unless it has learnt something itself.</summary>
    public void StartFrom(BandModel other)
    {
        if (_learnt.HasLessons)
        {
            return;
        }

        var codec = new StateCodec();
        codec.StartSaving();
        other.TransferLearnt(codec);
        codec.StartRestoring();
        TransferLearnt(codec);
    }

    /// <summary>Whether <see cref="Note"/> wants the forecast of this step.</summary>
    public bool Wants(RoutedForecast outlook) => outlook.Step % _anchors.Stride == 0 && outlook.IsFresh;

    /// <summary>Writes how far the band reaches below and above a forecast, m.</summary>
    /// <param name="heights">The forecast by lead, with the present at 0. The other two are indexed likewise.</param>
    public void Widths(RoutedForecast outlook, ReadOnlySpan<double> heights, Span<double> below, Span<double> above)
    {
        Span<float> notes = stackalloc float[_anchors.Count * BandNote.Length];
        Assess(outlook, heights, notes);

        double start = outlook.History.Downstream(0);
        double stepsOverdue = outlook.StepsOverdue;
        Span<double> belowAtAnchors = stackalloc double[_anchors.Count];
        Span<double> aboveAtAnchors = stackalloc double[_anchors.Count];
        for (int anchor = 0; anchor < _anchors.Count; anchor++)
        {
            var note = new BandNote(notes, anchor);
            double least = LeastWidthInSilence(anchor, stepsOverdue);
            belowAtAnchors[anchor] = Math.Max(note.Below, least);
            aboveAtAnchors[anchor] = Math.Max(note.Above, least) + _headroom.For(anchor, note, start);
        }

        // A silence adds to the lead.
        for (int lead = 1; lead < below.Length; lead++)
        {
            below[lead] = Math.Max(_anchors.Growing(belowAtAnchors, lead + stepsOverdue), below[lead - 1]);
            above[lead] = Math.Max(_anchors.Growing(aboveAtAnchors, lead + stepsOverdue), above[lead - 1]);
        }

        HoldLocalRise(outlook, heights, above);
        BandLimits.Apply(_range, heights, below, above);
    }

    /// <summary>Keeps the band of this step's forecast, to be checked when its outcomes are in.</summary>
    public void Note(RoutedForecast outlook, ReadOnlySpan<double> heights)
    {
        _starts.Open(outlook.Step)[0] = (float)(outlook.History.Downstream(0) - _range.Median);
        Span<float> notes = _open.Open(outlook.Step);
        Assess(outlook, heights, notes);
        for (int anchor = 0; anchor < _anchors.Count; anchor++)
        {
            _lastFreshWidths[anchor] = new BandNote(notes, anchor).WiderSide;
        }
    }

    /// <summary>Checks each earlier forecast whose outcome has just come in.</summary>
    /// <param name="mayLearn">False within the calibration period, whose lessons the model already holds.</param>
    public void Verify(RoutedForecast outlook, bool mayLearn)
    {
        int outcomeAgo = _anchors.Lateness;
        if (!outlook.History.IsMeasured(outcomeAgo))
        {
            return;
        }

        double outcome = outlook.History.Downstream(outcomeAgo);
        if (mayLearn)
        {
            _headroom.Observe(outcome);
        }

        for (int anchor = 0; anchor < _anchors.Count; anchor++)
        {
            Check(anchor, issued: outlook.Step - outcomeAgo - _anchors[anchor], outcome, mayLearn);
        }
    }

    /// <summary>
    /// An error model learns that what the routing does not explain soon drains. In high water it may be a local flood
    /// that has only begun, so the band holds the chance that it goes on rising as it has.
    /// </summary>
    private void HoldLocalRise(RoutedForecast outlook, ReadOnlySpan<double> heights, Span<double> above)
    {
        ReachHistory history = outlook.History;
        if (_reach.Model is null || history.Downstream(0) < _range.High)
        {
            return;
        }

        ReadOnlySpan<double> routed = outlook.Routed(usesKnownInflow: true);
        for (int lead = 1; lead < above.Length; lead++)
        {
            double localRise = history.Error[0] - history.Error[Math.Min(lead, _travelSteps)];
            double top = history.Downstream(0) + (routed[lead] - routed[0]) + localRise;
            double wanted = localRise > 0 ? top - heights[lead] : 0;
            above[lead] = Math.Max(Math.Max(above[lead], wanted), above[lead - 1]);
        }
    }

    /// <summary>Compares an outcome, m, with the band that was noted for it at a step, if there is one.</summary>
    private void Check(int anchor, long issued, double outcome, bool mayLearn)
    {
        Span<float> notes = _open.Find(issued);
        if (notes.IsEmpty)
        {
            return;
        }

        var note = new BandNote(notes, anchor);
        double error = outcome - _range.Median - note.AboveMedian;
        _recentMisses[anchor] += RecentMissRate * (Math.Abs(error) - _recentMisses[anchor]);
        if (!mayLearn)
        {
            return;
        }

        _learnt.Learn(anchor, note, error);

        // A note from an older state has no start.
        Span<float> start = _starts.Find(issued);
        if (!start.IsEmpty)
        {
            _headroom.Learn(anchor, note, _range.Median + start[0], outcome);
        }
    }

    private void TransferLearnt(StateCodec codec)
    {
        _learnt.Transfer(codec);
        if (codec.Version >= HeadroomVersion)
        {
            _headroom.Transfer(codec);
        }
    }

    private void TransferWorking(StateCodec codec)
    {
        codec.Transfer(_recentMisses);
        codec.Transfer(_lastFreshWidths);
        _open.Transfer(codec);
        if (codec.Version >= HeadroomVersion)
        {
            _starts.Transfer(codec);
        }
    }

    /// <summary>
    /// A silent gauge looks calm, so the band may not be narrower than it was, or than it usually is.
    /// </summary>
    private double LeastWidthInSilence(int anchor, double stepsOverdue)
    {
        if (stepsOverdue == 0)
        {
            return 0;
        }

        double shareOfTravel = Math.Min(1, stepsOverdue / _travelSteps);
        return Math.Max(_lastFreshWidths[anchor], shareOfTravel * _learnt.TypicalWidth(anchor));
    }

    /// <summary>
    /// Writes a forecast's note for each anchor. No side of the band is narrower than at the anchor before.
    /// </summary>
    private void Assess(RoutedForecast outlook, ReadOnlySpan<double> heights, Span<float> notes)
    {
        ReadOnlySpan<double> rainGain = outlook.RainGain;
        UnrestSigns unrest = UnrestSigns.Of(outlook.History, _travelSteps, heights[0]);
        double swing = 0;
        double below = _leastHalfWidth;
        double above = _leastHalfWidth;
        for (int anchor = 0; anchor < _anchors.Count; anchor++)
        {
            var note = new BandNote(notes, anchor);
            double height = heights[_anchors[anchor]];
            swing = Math.Max(swing, SwingOnTheWayTo(anchor, heights));
            double fromRain = rainGain.IsEmpty ? 0 : Math.Abs(rainGain[_anchors[anchor]]);
            unrest.Write(
                note.Signs,
                level: _range.Span * _range.ShareOf(height),
                swing,
                _recentMisses[anchor],
                fromRain
            );

            double expectedError = _learnt.ExpectedError(anchor, note.Signs) * Widening(Math.Max(height, heights[0]));
            double highness = HighnessOf(height);
            below = Math.Max(below, expectedError * _learnt.MultipleBelow(anchor, highness));
            above = Math.Max(above, expectedError * _learnt.MultipleAbove(anchor, highness));

            note.AboveMedian = (float)(height - _range.Median);
            note.Below = (float)below;
            note.Above = (float)above;
            note.Highness = (float)highness;
        }
    }

    /// <summary>The furthest that the forecast is from its start, between the anchor before and this one, m.</summary>
    private double SwingOnTheWayTo(int anchor, ReadOnlySpan<double> heights)
    {
        int firstLead = anchor == 0 ? 0 : _anchors[anchor - 1] + 1;
        double swing = 0;
        for (int lead = firstLead; lead <= _anchors[anchor]; lead++)
        {
            swing = Math.Max(swing, Math.Abs(heights[lead] - heights[0]));
        }

        return swing;
    }

    /// <summary>What was learnt lower down says less and less of a flood above the calibrated range.</summary>
    private double Widening(double height) =>
        _reach.Model is null ? 1 : 1 + (WideningAboveRange * Math.Max(0, _range.ShareOf(height) - 1));

    private double HighnessOf(double height) =>
        Math.Clamp((height - _range.Median) / (_range.High - _range.Median + LeastRiseToHighWater), 0, 1);
}
