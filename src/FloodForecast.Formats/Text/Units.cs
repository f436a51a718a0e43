namespace FloodForecast.Formats.Text;

/// <summary>The size of each unit in SI, by the names that it is written with.</summary>
internal static class Units
{
    private const double Foot = 0.3048;

    public static readonly IReadOnlyDictionary<string, double> Length = new Dictionary<string, double>(StringComparer.OrdinalIgnoreCase)
    {
        ["m"] = 1,
        ["cm"] = 0.01,
        ["mm"] = 0.001,
        ["km"] = 1000,
        ["ft"] = Foot,
        ["in"] = Foot / 12,
        ["mi"] = 5280 * Foot,
    };

    public static readonly IReadOnlyDictionary<string, double> Discharge = new Dictionary<string, double>(StringComparer.OrdinalIgnoreCase)
    {
        ["m3s"] = 1,
        ["m3/s"] = 1,
        ["m³/s"] = 1,
        ["l/s"] = 0.001,
        ["cfs"] = Foot * Foot * Foot,
        ["ft3/s"] = Foot * Foot * Foot,
    };

    public static bool IsKnown(string unit) => Length.ContainsKey(unit) || Discharge.ContainsKey(unit);

    public static string NameOfLength(double metres) => Length.First(unit => unit.Value == metres).Key;
}
