using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Correction.Experts;

/// <summary>Learns how active the river usually is, and how large the errors usually are at a given activity.</summary>
internal sealed class ErrorScale(int anchors, LearningPace pace)
{
    /// <summary>An error counts as no more than this many times the size that is usual for the activity.</summary>
    private const double LargestErrorRatio = 12;

    /// <summary>With fewer samples than this the usual size is not known, so no error is clipped.</summary>
    private const double SamplesBeforeClipping = 10;

    /// <summary>The usual error is taken to be at least this, m.</summary>
    private const double LeastUsualError = 0.003;

    /// <summary>A still river's errors are taken to be 0.3 of the usual size. This is that ratio, squared.</summary>
    private const double StillRiverSquare = 0.09;

    /// <summary>Keeps a ratio finite on a river that has never moved, m².</summary>
    private const double Tiny = 1e-12;

    private readonly double[] _meanSquareErrors = new double[anchors];
    private double _meanSquareActivity;
    private double _largestActivity;

    /// <summary>
    /// From 0 to 1, how much of the regression's correction to apply. A river livelier than any that it has learnt from
    /// is left more to the routing, which does extrapolate.
    /// </summary>
    public double TrustAt(double activity) =>
        activity > _largestActivity ? Math.Pow(_largestActivity / activity, 2) : 1;

    /// <summary>Takes in a forecast's activity, m, and says how much its outcome counts.</summary>
    /// <param name="samples">How many forecasts have been learnt from before it.</param>
    public LessonWeights Weigh(double activity, double samples)
    {
        _largestActivity = Math.Max(_largestActivity, activity);
        _meanSquareActivity += ((activity * activity) - _meanSquareActivity) / (samples + 1);

        // Errors grow with the activity. Weighing by its root keeps one flood from being the only lesson.
        double scale = Math.Sqrt(StillRiverSquare + (activity * activity / (_meanSquareActivity + Tiny)));
        return new LessonWeights(
            scale,
            Weight: 1 / Math.Sqrt(scale),
            Rate: 1 / Math.Min(samples + 1, pace.JudgingSamples)
        );
    }

    /// <summary>The size at which an error is clipped, m.</summary>
    public double LargestError(int anchor, LessonWeights lesson, double samples)
    {
        if (samples < SamplesBeforeClipping)
        {
            return double.MaxValue;
        }

        double usualError = Math.Max(Math.Sqrt(_meanSquareErrors[anchor]), LeastUsualError);
        return LargestErrorRatio * lesson.Scale * usualError;
    }

    public void AddError(int anchor, double error, LessonWeights lesson)
    {
        double scaledSquare = error * error / (lesson.Scale * lesson.Scale);
        _meanSquareErrors[anchor] += lesson.Rate * (scaledSquare - _meanSquareErrors[anchor]);
    }

    public void Transfer(StateCodec codec)
    {
        codec.Transfer(_meanSquareErrors);
        codec.Transfer(ref _meanSquareActivity);
        codec.Transfer(ref _largestActivity);
    }
}
