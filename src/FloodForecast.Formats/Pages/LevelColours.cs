using System.Runtime.CompilerServices;
using FloodForecast.Forecasting.Basin;

namespace FloodForecast.Formats.Pages;

/// <summary>The colours of flood levels, from the least severe to the most.</summary>
internal enum LevelColour
{
    Yellow,
    Orange,
    Red,
    Purple,
}

/// <summary>
/// Gives each name of a level one colour for a whole site: the next one up from the level below it, at whichever gauge
/// that makes it most severe.
/// </summary>
internal sealed class LevelColours
{
    /// <summary>With fewer levels than this at every gauge, the lowest is orange.</summary>
    private const int LevelsToNeedYellow = 3;

    private static readonly ConditionalWeakTable<IReadOnlyList<Gauge>, LevelColours> BySite = [];

    /// <summary>A level that is named after a colour has that colour, wherever it stands.</summary>
    private static readonly Dictionary<string, LevelColour> NamedColours = new(StringComparer.OrdinalIgnoreCase)
    {
        ["yellow"] = LevelColour.Yellow,
        ["amber"] = LevelColour.Orange,
        ["orange"] = LevelColour.Orange,
        ["red"] = LevelColour.Red,
        ["purple"] = LevelColour.Purple,
    };

    private readonly Dictionary<string, LevelColour> _colours = [];

    /// <param name="ladders">The names of each gauge's levels, lowest first.</param>
    public LevelColours(IReadOnlyList<string[]> ladders)
    {
        bool needsYellow = ladders.Any(ladder => ladder.Length >= LevelsToNeedYellow);
        foreach (string name in ladders.SelectMany(ladder => ladder))
        {
            _colours[name] = LeastColourOf(name, needsYellow ? LevelColour.Yellow : LevelColour.Orange);
        }

        HashSet<(string Lower, string Upper)> steps = [.. ladders.SelectMany(ladder => ladder.Zip(ladder.Skip(1)))];

        // Two names that gauges put in opposite orders say nothing of each other.
        var agreed = steps.Where(step => !steps.Contains((step.Upper, step.Lower))).ToList();
        for (LevelColour colour = LevelColour.Yellow; colour < LevelColour.Purple; colour++)
        {
            RaiseThoseAbove(colour, agreed);
        }
    }

    /// <summary>Yellow for a name that is no gauge's level, such as a rapid rise.</summary>
    public LevelColour this[string name] =>
        NamedColours.TryGetValue(name, out LevelColour named) ? named : _colours.GetValueOrDefault(name);

    /// <summary>Worked out once for each configuration.</summary>
    public static LevelColours Of(IReadOnlyList<Gauge> gauges) =>
        BySite.GetValue(gauges, all => new LevelColours([.. all.SelectMany(LaddersOf)]));

    private static IEnumerable<string[]> LaddersOf(Gauge gauge) =>
        gauge.Levels.Periods.Select(period => period.Value.Select(level => level.Name).ToArray());

    /// <summary>Public warnings call the level named danger severe, even where it is the only one.</summary>
    private static LevelColour LeastColourOf(string name, LevelColour lowest) =>
        name == "danger" ? LevelColour.Red : lowest;

    private void RaiseThoseAbove(LevelColour colour, List<(string Lower, string Upper)> steps)
    {
        foreach ((string lower, string upper) in steps)
        {
            if (this[lower] >= colour && _colours[upper] <= colour)
            {
                _colours[upper] = colour + 1;
            }
        }
    }
}
