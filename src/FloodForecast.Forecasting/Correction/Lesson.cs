namespace FloodForecast.Forecasting.Correction;

/// <summary>One forecast that a learner made and saw the outcome of. Calibration fits the trees to these.</summary>
/// <param name="Regression">The regression's correction at each anchor, m.</param>
/// <param name="Right">The correction that would have been right at each, m.</param>
internal sealed record Lesson(float[] Terms, Situation Situation, double[] Regression, double[] Right);
