namespace FloodForecast.Hydraulics.Tides;

/// <summary>A water level that is known at any time.</summary>
internal interface ITide
{
    /// <summary>In metres.</summary>
    double LevelAt(DateTimeOffset time);
}
