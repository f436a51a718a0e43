using FloodForecast.Forecasting.Forecasts;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Tests.Simulation.Worlds;

/// <summary>A rain-fed world's rain gauge, and the feed of its forecasts.</summary>
/// <param name="ForecastShare">The rain that is forecast, as a share of what falls. Null if there is no feed.</param>
internal sealed record Weather(Logger Logger, double? ForecastShare)
{
    public const double HoursBetweenForecasts = 3;
    public const int ForecastHours = 9;

    private static readonly double[] MemberShares = [0.8, 1, 1.2];

    /// <summary>The forecasts that the feed sends, in order. The daemon gives each its time of arrival.</summary>
    public IEnumerable<RainForecast> Forecasts(World world)
    {
        var river = new TrueRiver(world.Waves);
        for (double hours = 0; ForecastShare is { } share && hours <= World.Hours; hours += HoursBetweenForecasts)
        {
            if (world.Ongoing(Mishap.NoRainForecasts, hours) is null)
            {
                Reading[][] members = Array.ConvertAll(MemberShares, one => Member(river, hours, share * one));
                yield return new RainForecast(World.TimeAt(hours), World.TimeAt(hours), members);
            }
        }
    }

    public override string ToString() =>
        FormattableString.Invariant($"new({Logger}, ForecastShare: {(object?)ForecastShare ?? "null"})");

    private static Reading[] Member(TrueRiver river, double issued, double share)
    {
        Reading HourTo(double end) => new(World.TimeAt(end), share * river.RainBetween(end - 1, end));

        return [.. Enumerable.Range(1, ForecastHours).Select(lead => HourTo(issued + lead))];
    }
}
