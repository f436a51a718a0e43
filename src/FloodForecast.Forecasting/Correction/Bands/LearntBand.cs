using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Correction.Bands;

/// <summary>
/// What the band has learnt at each anchor. The size of the error is a weighted sum of the signs of unrest, and each
/// side of the band is a multiple of that size. A multiple grows when an outcome falls beyond it, and shrinks a
/// nineteenth as much when one does not, so it settles where one outcome in twenty does.
/// </summary>
internal sealed class LearntBand
{
    /// <summary>The share of outcomes that should fall beyond each side.</summary>
    public const double Tail = 0.05;

    // Each anchor's multiples, in this order.
    private const int BelowInLowWater = 0;
    private const int AboveInLowWater = 1;
    private const int BelowInHighWater = 2;
    private const int AboveInHighWater = 3;
    private const int MultiplesPerAnchor = 4;

    private const double FirstMultiple = 2.4;
    private const double LeastMultiple = 0.7;
    private const double GreatestMultiple = 12;
    private const double MultipleLearningRate = 0.05;

    private const double LeastWeight = 1e-4;
    private const double GreatestWeight = 10;

    // The weights' rate of learning falls as the root of the outcomes seen, counted from this many, to this floor.
    private const double PriorOutcomes = 50;
    private const double LeastWeightLearningRate = 0.02;

    /// <summary>An error teaches the weights no more than one of this many times the expected size.</summary>
    private const double LargestErrorRatio = 6;

    /// <summary>The typical width is a mean over about this many of the latest outcomes.</summary>
    private const double TypicalWidthOutcomes = 5000;

    /// <summary>The first weights stop growing at a lead of this many travel times.</summary>
    private const double LongestGrowingLead = 2;

    private readonly double[] _weights;
    private readonly double[] _multiples;
    private readonly double[] _outcomesSeen;
    private readonly double[] _typicalWidths;

    public LearntBand(AnchorLeads anchors, int travelSteps)
    {
        _weights = new double[anchors.Count * UnrestSigns.Count];
        _multiples = new double[anchors.Count * MultiplesPerAnchor];
        _outcomesSeen = new double[anchors.Count];
        _typicalWidths = new double[anchors.Count];

        Array.Fill(_multiples, FirstMultiple);
        for (int anchor = 0; anchor < anchors.Count; anchor++)
        {
            double lead = Math.Min(LongestGrowingLead, (double)anchors[anchor] / travelSteps);
            UnrestSigns.FirstWeights(lead).CopyTo(WeightsAt(anchor));
        }
    }

    public bool HasLessons => _outcomesSeen[0] > 0;

    /// <summary>The size of error to expect from the signs of unrest, m.</summary>
    public double ExpectedError(int anchor, ReadOnlySpan<float> signs)
    {
        ReadOnlySpan<double> weights = WeightsAt(anchor);
        double size = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            size += weights[i] * signs[i];
        }

        return size;
    }

    /// <summary>How many expected errors the band reaches below the forecast.</summary>
    /// <param name="highness">See <see cref="BandNote.Highness"/>.</param>
    public double MultipleBelow(int anchor, double highness) =>
        double.Lerp(MultiplesAt(anchor)[BelowInLowWater], MultiplesAt(anchor)[BelowInHighWater], highness);

    /// <summary>As <see cref="MultipleBelow"/>, for the upper side.</summary>
    public double MultipleAbove(int anchor, double highness) =>
        double.Lerp(MultiplesAt(anchor)[AboveInLowWater], MultiplesAt(anchor)[AboveInHighWater], highness);

    /// <summary>How far the band's wider side usually reaches, m.</summary>
    public double TypicalWidth(int anchor) => _typicalWidths[anchor];

    /// <param name="error">The outcome less the forecast that the note was made for, m.</param>
    public void Learn(int anchor, BandNote note, double error)
    {
        _outcomesSeen[anchor]++;
        LearnWeights(anchor, note.Signs, error);
        LearnMultiples(anchor, note, error);

        double outcomes = Math.Min(_outcomesSeen[anchor], TypicalWidthOutcomes);
        _typicalWidths[anchor] += (note.WiderSide - _typicalWidths[anchor]) / outcomes;
    }

    public void Transfer(StateCodec codec)
    {
        codec.Transfer(_weights);
        codec.Transfer(_multiples);
        codec.Transfer(_outcomesSeen);
        codec.Transfer(_typicalWidths);
    }

    /// <param name="share">How much of the forecast this multiple answered for, from 0 to 1.</param>
    private static void Adjust(ref double multiple, double share, bool wasExceeded)
    {
        double excess = (wasExceeded ? 1 : 0) - Tail;
        double adjusted = multiple * Math.Exp(MultipleLearningRate * share * excess);
        multiple = Math.Clamp(adjusted, LeastMultiple, GreatestMultiple);
    }

    private Span<double> WeightsAt(int anchor) => _weights.AsSpan(anchor * UnrestSigns.Count, UnrestSigns.Count);

    private Span<double> MultiplesAt(int anchor) => _multiples.AsSpan(anchor * MultiplesPerAnchor, MultiplesPerAnchor);

    /// <summary>A gradient step on the likelihood of a Laplace error, in the logarithm of each weight.</summary>
    private void LearnWeights(int anchor, ReadOnlySpan<float> signs, double error)
    {
        double rate = Math.Max(LeastWeightLearningRate, 1 / Math.Sqrt(_outcomesSeen[anchor] + PriorOutcomes));
        double expected = ExpectedError(anchor, signs);
        double surprise = Math.Min(Math.Abs(error) / expected, LargestErrorRatio) - 1;
        Span<double> weights = WeightsAt(anchor);
        for (int i = 0; i < weights.Length; i++)
        {
            double adjusted = weights[i] * Math.Exp(rate * surprise * weights[i] * signs[i] / expected);
            weights[i] = Math.Clamp(adjusted, LeastWeight, GreatestWeight);
        }
    }

    private void LearnMultiples(int anchor, BandNote note, double error)
    {
        bool fellBelow = error < -note.Below;
        bool roseAbove = error > note.Above;
        float lowness = 1 - note.Highness;
        Span<double> multiples = MultiplesAt(anchor);
        Adjust(ref multiples[BelowInLowWater], lowness, fellBelow);
        Adjust(ref multiples[AboveInLowWater], lowness, roseAbove);
        Adjust(ref multiples[BelowInHighWater], note.Highness, fellBelow);
        Adjust(ref multiples[AboveInHighWater], note.Highness, roseAbove);
    }
}
