namespace FloodForecast.Forecasting.Trust;

/// <summary>
/// What a forecast allows for rain that no gauge has measured. Such rain can only raise the river, so only the top of
/// the band moves, as its runoff arrives.
/// </summary>
/// <param name="unknownFor">Since any sound gauge told of the rain, ms.</param>
/// <param name="isHeadwater">Nothing but rain feeds the river.</param>
internal sealed class LostRain(long unknownFor, bool isHeadwater, Blindness blindness)
{
    /// <summary>Unseen rain may lift a headwater by this share of the flood's size.</summary>
    private const double ShareOfFloodInHeadwater = 0.5;

    /// <summary>Where gauges upstream still show most of the water, it may lift the town by this share.</summary>
    private const double ShareOfFloodBelowGauges = 0.12;

    /// <summary>From 0 to 1, as the silence grows to a travel time.</summary>
    private double Loss { get; } =
        Blindness.Ramp(unknownFor, blindness.TravelHours * NodaConstants.MillisecondsPerHour);

    public Allowance At(int lead)
    {
        double share = isHeadwater ? ShareOfFloodInHeadwater : ShareOfFloodBelowGauges;
        double arrived = Math.Sqrt(Blindness.Ramp(blindness.InTravelTimes(lead)));
        double unseen = Loss * arrived * share * blindness.FloodSize(blindness.Heights[0]);
        return new Allowance(Lift: 0, Below: 0, Above: unseen);
    }
}
