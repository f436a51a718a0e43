using FloodForecast.Forecasting.Basin;

namespace FloodForecast.Service.Web.Dashboard.Gauges;

/// <summary>The states that a gauge can be in, from the least worrying to the most.</summary>
internal enum GaugeState
{
    Calm,

    /// <summary>Its forecast is degraded, its backup is in use, or it stands at a level with no alert.</summary>
    Degraded,

    /// <summary>It is silent or doubted, or it lacks the forecast that it should have.</summary>
    Unknown,

    /// <summary>It has an open flood alert.</summary>
    Alerted,
}

/// <summary>How much a gauge needs an operator's attention. Greater is worse.</summary>
/// <param name="Degree">
/// Orders gauges in the same state. With an alert it is <see cref="RankOf"/> the alert's level. For a calm or degraded
/// gauge it is the height of the river above the lowest level, m, which is mostly negative.
/// </param>
internal readonly record struct Severity(GaugeState State, double Degree) : IComparable<Severity>
{
    /// <summary>
    /// A level's place among a gauge's levels, as a share: 1 for the highest. It is 0 for an alert that is for none of
    /// them, such as a rapid rise.
    /// </summary>
    /// <param name="levels">Lowest first.</param>
    public static double RankOf(string levelName, IReadOnlyList<Level> levels)
    {
        for (int i = 0; i < levels.Count; i++)
        {
            if (levels[i].Name == levelName)
            {
                return (i + 1.0) / levels.Count;
            }
        }

        return 0;
    }

    public int CompareTo(Severity other) => State == other.State ? Degree.CompareTo(other.Degree) : State - other.State;
}
