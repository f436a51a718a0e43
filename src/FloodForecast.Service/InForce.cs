using FloodForecast.Formats.Configuration;

namespace FloodForecast.Service;

/// <summary>The configuration that holds now, for the parts that outlive a reload.</summary>
internal sealed class InForce(Settings settings)
{
    public Settings Settings { get; set; } = settings;
}
