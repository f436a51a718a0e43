namespace FloodForecast.Forecasting.Correction;

/// <summary>Keeps every lesson of one learner through a replay. Only calibration has one.</summary>
internal sealed class LessonBook
{
    private readonly Dictionary<long, Situation> _open = [];

    /// <summary>In order of time.</summary>
    public List<Lesson> Lessons { get; } = [];

    public void Open(long step, Situation situation) => _open[step] = situation;

    /// <inheritdoc cref="Lesson"/>
    public void Close(long step, ReadOnlySpan<float> terms, ReadOnlySpan<double> regression, ReadOnlySpan<double> right)
    {
        if (_open.Remove(step, out Situation situation))
        {
            Lessons.Add(new Lesson([.. terms], situation, [.. regression], [.. right]));
        }
    }
}
