using FloodForecast.Forecasting.Reaches;

namespace FloodForecast.Forecasting.ErrorModels;

/// <summary>
/// Predicts the routing error e = observed − routed, in downstream height. Its state has two parts. The track follows
/// the river and is redone when a gap is filled. What it has learnt is added to once a step, and goes in the model file.
/// </summary>
internal abstract class ErrorModel
{
    /// <summary>How many steps of history it looks back on.</summary>
    public virtual int Memory => 0;

    /// <summary>The forecast on which the last error persists.</summary>
    public static void Persist(Outlook outlook, Span<double> heights)
    {
        ReadOnlySpan<double> routed = outlook.Routed;
        for (int lead = 0; lead < heights.Length; lead++)
        {
            heights[lead] = routed[lead] + outlook.History.Error[0];
        }
    }

    /// <summary>Writes the corrected downstream height for each lead, with the present at 0.</summary>
    public abstract void Predict(Outlook outlook, Span<double> heights);

    /// <summary>Moves the track on by a step.</summary>
    /// <param name="error">Null where the step had no downstream reading.</param>
    public virtual void Track(double? error)
    {
    }

    /// <summary>Starts the track again from a steady error.</summary>
    public virtual void Reset(double error)
    {
    }

    public virtual void Learn(Outlook outlook)
    {
    }

    public virtual void TransferTrack(StateCodec codec)
    {
    }

    public virtual void TransferLearnt(StateCodec codec)
    {
    }
}
