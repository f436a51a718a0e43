using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Configuration.Yaml;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Configuration.Gauges;

/// <summary>The <c>unit</c> of a gauge with discharge alone, which governs how its flows may be written.</summary>
internal sealed record DischargeUnit(string Name)
{
    private const string Si = "m3/s";

    /// <summary>A discharge is kept no finer than this, m³/s.</summary>
    private const double LeastPositive = 1e-6;

    private static readonly string[] Names = [Si, "l/s", "cfs", "ML/d"];

    /// <summary>In m³/s.</summary>
    public double Size => Units.Discharge[Name];

    /// <summary>The unit that a bare number could also be meant in, if there is one.</summary>
    public string? Rival { get; init; } = Name == Si ? null : Name;

    public static DischargeUnit Read(Setting? setting) => new(setting?.Read(ParseName) ?? Si);

    /// <summary>Finds a unit by any of its spellings. Null if a gauge cannot report in it.</summary>
    public static DischargeUnit? Named(string? text)
    {
        double size = Units.Discharge.GetValueOrDefault(text ?? "");
        return Names.Select(name => new DischargeUnit(name)).FirstOrDefault(unit => unit.Size == size);
    }

    /// <summary>Some units, with this one for discharge.</summary>
    public DisplayUnits ShownIn(DisplayUnits units) =>
        units with
        {
            Discharge = Name == Si ? DisplayUnits.Metric.Discharge : Name,
            FlowEach = Size,
        };

    /// <summary>Reads a discharge above zero, in m³/s. It is null if the setting is absent or wrong.</summary>
    public double? Positive(Setting? setting) => AtLeast(LeastPositive, setting);

    public double? AtLeast(double least, Setting? setting) => setting?.Value(text => Parse(text, least));

    /// <summary>Reads a rate such as <c>50m3/s/h</c> or <c>400cfs/15min</c>, in m³/s an hour.</summary>
    public double? Rate(Setting? setting) => setting?.Value(ParseRate);

    private static string ParseName(string text) =>
        Named(text)?.Name ?? Suggestion.Choose(text, Names, name => name, "a unit of discharge");

    private double Parse(string text, double least)
    {
        double discharge = Quantities.Discharge(text);
        if (Rival is not null && discharge != 0 && !Quantities.HasUnit(text))
        {
            throw new FormatException($"say whether {text.Quoted()} is {text}{Rival} or {text}{Si}");
        }

        return discharge.Within(least, EquivalentStage.GreatestDischarge, " m³/s");
    }

    private double ParseRate(string text)
    {
        int divider = text.LastIndexOf('/');
        string discharge = text[..Math.Max(0, divider)];
        if (!Quantities.IsDischargeWithUnit(discharge))
        {
            throw new FormatException($"{text.Quoted()} is not a rate of rise such as 50{Name}/h");
        }

        double eachHour = Quantities.Discharge(discharge) / Quantities.PerSpan(text[(divider + 1)..]).TotalHours;
        return eachHour.Within(LeastPositive, EquivalentStage.GreatestDischarge, " m³/s an hour");
    }
}
