using FloodForecast.Forecasting.Alerts;
using FloodForecast.Formats.Settings;

namespace FloodForecast.Formats.Pages;

/// <summary>How a flood level is shown on any page: always by a sign and words, as well as by its colour.</summary>
/// <param name="IsReached">The river is there now. Otherwise it is only expected.</param>
internal sealed record LevelLook(string Name, LevelColour Colour, bool IsReached)
{
    /// <summary>
    /// Classes for <c>page.css</c>. They set <c>--level</c>, and fill or outline each <c>.badge</c> and
    /// <c>.level-mark</c> that has them or lies within them.
    /// </summary>
    public string Style => $"{StyleOf(Colour)} {State}";

    /// <summary>The gauge is lost or doubted, and the forecast has the river at the level already.</summary>
    public bool IsProbablyReached { get; init; }

    /// <summary>No crossing is forecast, as when the river has fallen back and the alert has yet to clear.</summary>
    public bool IsOnlyInForce { get; init; }

    public string Sign => IsReached ? "▲" : "△";

    /// <summary>As in "▲ warning reached" or "△ danger expected".</summary>
    public string Badge => Name == Alert.RapidRise ? $"{Sign} {Name}" : $"{Sign} {Name} {Words}";

    private string Words =>
        this switch
        {
            { IsReached: false, IsProbablyReached: true } => "probably reached",
            { IsReached: false, IsOnlyInForce: true } => "in force",
            _ => State,
        };

    private string State => IsReached ? "reached" : "expected";

    public static LevelLook Of(SiteSettings settings, string levelName, bool isReached) =>
        new(levelName, LevelColours.Of(settings.Gauges)[levelName], isReached);

    /// <param name="flood">A flood alert with today's figures. A rapid rise is always one that has been seen.</param>
    public static LevelLook Of(SiteSettings settings, Alert flood) =>
        Of(settings, flood.Level, flood.Level == Alert.RapidRise || flood.ExpectedFlood?.IsReached == true) with
        {
            IsProbablyReached = flood.ExpectedFlood?.MayBeReached == true,
            IsOnlyInForce = flood.ExpectedFlood is not { Crossing: not null, IsOutdated: false },
        };

    /// <summary>The class that gives the colour alone, as to a line on a chart.</summary>
    public static string StyleOf(LevelColour colour) => $"level-{colour.ToString().ToLowerInvariant()}";
}
