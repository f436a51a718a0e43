using FloodForecast.Forecasting.Forecasts;

namespace FloodForecast.Formats.Sources;

/// <summary>
/// A service that forecasts rain for a position. Common code makes its request conditional, and heeds <c>Expires</c>.
/// </summary>
internal abstract class RainForecastProvider : Provider
{
    public override Duration Interval => Duration.FromHours(1);

    /// <param name="position">In degrees north and east.</param>
    public abstract SourceRequest RequestFor((double Latitude, double Longitude) position, SourceSettings settings);

    /// <param name="now">When the reply came. It is also the time of issue, if the reply gives none.</param>
    /// <exception cref="FormatException">It holds no sound forecast.</exception>
    public abstract RainForecast Read(SourceReply reply, Instant now);
}
