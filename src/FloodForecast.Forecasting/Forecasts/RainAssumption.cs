namespace FloodForecast.Forecasting.Forecasts;

/// <summary>What a forecast assumes of the rain to come, on its reach and above. It is stored as JSON.</summary>
/// <param name="From">Where the rain forecast begins, if that is after the forecast was issued.</param>
/// <param name="Until">Where the rain forecast ends, if that is short of the horizon.</param>
internal readonly record struct RainAssumption(RainAhead Kind, Instant? From = null, Instant? Until = null)
{
    /// <summary>Whether rain that bears on the river at a time is left out, for want of a forecast.</summary>
    public bool AssumesNoneAt(Instant time) => Kind == RainAhead.NoneAssumed || From is not null || time > Until;

    /// <summary>For a forecast that rests on two assumptions: whatever either leaves out must be said.</summary>
    public RainAssumption And(RainAssumption other)
    {
        if (Kind == RainAhead.NotUsed || other.Kind == RainAhead.NoneAssumed)
        {
            return other;
        }

        if (other.Kind == RainAhead.NotUsed || Kind == RainAhead.NoneAssumed)
        {
            return this;
        }

        Instant?[] starts = [From, other.From];
        Instant?[] ends = [Until, other.Until];
        return new RainAssumption(Kind, starts.Max(), ends.Min());
    }
}
