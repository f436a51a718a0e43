using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Correction.Experts;
using FloodForecast.Forecasting.Flows;
using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Correction;

/// <summary>
/// A regression at each anchor lead for what the shifted routing will miss. It notes each forecast, and learns from the
/// note once the outcome is in. See <see cref="ExpertPanel"/> for how it falls back on the routing. Where
/// calibration found that they help, boosted trees give a second opinion.
/// </summary>
internal sealed class AdaptiveLearner
{
    private readonly AnchorLeads _anchors;
    private readonly AdaptiveTerms _terms;
    private readonly ComingRainTerms? _comingRain;
    private readonly int _termCount;
    private readonly ExpertPanel _panel;
    private readonly ErrorScale _scale;
    private readonly OpenForecasts _open;
    private readonly TreeOpinion? _trees;
    private readonly Fallback _fallback;

    /// <param name="name">Names its parts of the state.</param>
    /// <param name="comingRain">Null if it is told nothing of the rain to come.</param>
    public AdaptiveLearner(string name, Reach reach, AdaptiveTerms terms, ComingRainTerms? comingRain = null)
    {
        Name = name;
        _anchors = new AnchorLeads(reach);
        _terms = terms;
        _comingRain = comingRain;
        _fallback = new Fallback(reach);
        _termCount = terms.Count + (comingRain?.Count ?? 0);
        _panel = new ExpertPanel(_termCount, _anchors.Count, LearningPace.Of(reach));
        _scale = new ErrorScale(_anchors.Count, LearningPace.Of(reach));
        _open = new OpenForecasts(_anchors, ExpertNote.Length(_termCount, _anchors.Count));
        if (reach.Model?.Trees.GetValueOrDefault(name) is { } trees)
        {
            _trees = new TreeOpinion(trees, reach.Range, _termCount, _anchors.Count);
        }
    }

    public string Name { get; }

    /// <summary>Where its lessons are kept. Null outside calibration.</summary>
    public LessonBook? Book { get; set; }

    /// <summary>How long after a forecast all its outcomes are in.</summary>
    public int StepsToLastOutcome => _anchors.Longest + _anchors.Lateness;

    /// <summary>Adds its correction to the shifted routing at each lead, m.</summary>
    public void AddCorrections(RoutedForecast outlook, bool usesKnownInflow, Span<double> heights)
    {
        Span<double> terms = stackalloc double[_termCount];
        double activity = FillTerms(outlook, terms);
        Span<double> corrections = stackalloc double[_anchors.Count];
        for (int anchor = 0; anchor < corrections.Length; anchor++)
        {
            corrections[anchor] = _panel.BlendedCorrection(anchor, terms);
        }

        _trees?.BlendInto(corrections, terms, Situation.Of(outlook, activity), heights);

        double trust = _scale.TrustAt(activity);
        for (int anchor = 0; anchor < corrections.Length; anchor++)
        {
            double knownShare = usesKnownInflow ? outlook.KnownInflows.KnownShare(_anchors[anchor], outlook.Now) : 0;
            corrections[anchor] = AllowingForKnownInflow(corrections[anchor], anchor, terms, knownShare) * trust;
            if (trust < 1)
            {
                corrections[anchor] +=
                    (1 - trust) * (1 - knownShare) * _fallback.CorrectionAt(_anchors[anchor], outlook);
            }
        }

        _anchors.AddCurve(corrections, heights);
    }

    /// <summary>Learns from the forecast whose last outcome has just come in, if one was noted.</summary>
    public void LearnOutcome(RoutedForecast outlook)
    {
        Span<float> due = _open.Find(outlook.Step - StepsToLastOutcome);
        if (!due.IsEmpty && HasEveryOutcome(outlook.History))
        {
            LearnFrom(new ExpertNote(due, _termCount), outlook);
        }
    }

    /// <summary>Notes this step's forecast, if it is one of those that are learnt from.</summary>
    public void Note(RoutedForecast outlook)
    {
        if (outlook.Step % _anchors.Stride == 0 && outlook.IsFresh)
        {
            WriteNote(outlook, new ExpertNote(_open.Open(outlook.Step), _termCount));
        }
    }

    public StatePart LearntPart() =>
        new($"{Name}/learnt", Version: 1, TransferLearnt) { StartAfresh = _panel.ForgetCoefficients };

    public StatePart WorkingPart() => new($"{Name}/working", Version: 1, TransferWorking);

    /// <returns>The river's activity, m.</returns>
    private double FillTerms(RoutedForecast outlook, Span<double> terms)
    {
        double activity = _terms.Fill(outlook, terms[.._terms.Count]);
        if (_comingRain is null)
        {
            return activity;
        }

        return Math.Sqrt((activity * activity) + _comingRain.Fill(outlook, terms[_terms.Count..]));
    }

    private void TransferLearnt(StateCodec codec)
    {
        _panel.TransferLearnt(codec);
        _scale.Transfer(codec);
    }

    private void TransferWorking(StateCodec codec)
    {
        _panel.TransferCoefficients(codec);
        _open.Transfer(codec);
    }

    /// <summary>
    /// Part of the experts' correction is a guess at the inflow to come, which must not be added to an inflow that is
    /// known. So far as it is known, only the change of the routing's own error is predicted.
    /// </summary>
    private double AllowingForKnownInflow(
        double correction,
        int anchor,
        ReadOnlySpan<double> terms,
        double knownShare
    ) => knownShare > 0 ? double.Lerp(correction, _panel.ErrorChange(anchor, terms), knownShare) : correction;

    private void WriteNote(RoutedForecast outlook, ExpertNote note)
    {
        Span<double> terms = stackalloc double[_termCount];
        note.Activity = (float)FillTerms(outlook, terms);
        for (int i = 0; i < terms.Length; i++)
        {
            note.Terms[i] = (float)terms[i];
        }

        Book?.Open(outlook.Step, Situation.Of(outlook, note.Activity));
        ReadOnlySpan<double> held = _comingRain is null ? outlook.Held : outlook.Routed(usesKnownInflow: false);
        for (int anchor = 0; anchor < _anchors.Count; anchor++)
        {
            note.RoutedChange(anchor) = (float)(held[_anchors[anchor]] - held[0]);
            _panel.FillCorrections(anchor, terms, note.Corrections(anchor));
        }
    }

    /// <summary>
    /// Whether the river was measured when the forecast now due was issued, and at each of its anchors.
    /// </summary>
    private bool HasEveryOutcome(ReachHistory history)
    {
        for (int anchor = 0; anchor < _anchors.Count; anchor++)
        {
            if (!history.IsMeasured(StepsToLastOutcome - _anchors[anchor]))
            {
                return false;
            }
        }

        return history.IsMeasured(StepsToLastOutcome);
    }

    private void LearnFrom(ExpertNote note, RoutedForecast outlook)
    {
        ReachHistory history = outlook.History;
        _panel.EnsureSolved();
        LessonWeights lesson = _scale.Weigh(note.Activity, _panel.Samples);
        int issuedAgo = StepsToLastOutcome;

        // The regression's outcomes are the right correction at each anchor, and then the error's change at each.
        Span<double> outcomes = stackalloc double[2 * _anchors.Count];
        Span<double> blends = stackalloc double[_anchors.Count];
        for (int anchor = 0; anchor < _anchors.Count; anchor++)
        {
            int targetAgo = issuedAgo - _anchors[anchor];
            double missed = history.Downstream(targetAgo) - history.Downstream(issuedAgo) - note.RoutedChange(anchor);
            double errorChange = history.Error[targetAgo] - history.Error[issuedAgo];

            // Both are clipped, so that a failing sensor teaches no more than a large error does.
            double blend = _panel.Blend(anchor, note.Corrections(anchor));
            double limit = _scale.LargestError(anchor, lesson, _panel.Samples);
            double error = Math.Clamp(missed - blend, -limit, limit);
            double changeLimit = limit + Math.Abs(blend);
            blends[anchor] = blend;
            outcomes[anchor] = blend + error;
            outcomes[_anchors.Count + anchor] = Math.Clamp(errorChange, -changeLimit, changeLimit);

            _scale.AddError(anchor, error, lesson);
            _panel.Score(anchor, note.Corrections(anchor), outcomes[anchor], lesson);
        }

        _panel.Learn(note.Terms, outcomes, lesson.Weight);
        Book?.Close(outlook.Step - issuedAgo, note.Terms, blends, outcomes[.._anchors.Count]);
    }
}
