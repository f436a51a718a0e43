using System.Text.RegularExpressions;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History;

/// <summary>One column or station of a history file, with its values as they were written.</summary>
/// <param name="Values">In order of time, one for each time.</param>
/// <param name="Fault">Why it cannot be used. A column of remarks is no fault until someone asks for it.</param>
internal sealed partial record Series(string Name, string File, Reading[] Values, string? Fault = null)
{
    public string? Unit => UnitIn(Name);

    public bool IsDischarge => Unit is null ? DischargeWord().IsMatch(Name) : Units.Discharge.ContainsKey(Unit);

    /// <summary>Its name without the quantity and the unit: <c>town</c> for both <c>town_stage_m</c> and <c>town_flow_cfs</c>.</summary>
    public string Place => StageWord().Replace(DischargeWord().Replace(Unit is null ? Name : UnitSuffix().Replace(Name, ""), ""), "").Trim(' ', '_', '-', '.');

    /// <summary>The unit at the end of a name, as in <c>stage_cm</c> or <c>Stage (ft)</c>.</summary>
    public static string? UnitIn(string name) => UnitSuffix().Match(name).Groups["unit"].Value is var unit && Units.IsKnown(unit) ? unit : null;

    /// <summary>In metres.</summary>
    /// <param name="metresPerUnit">The unit to assume if the file names none.</param>
    /// <exception cref="InputException">It is unreadable, or holds discharge.</exception>
    public Reading[] AsStage(double metresPerUnit = 1) =>
        [.. Converted(Units.Length, metresPerUnit, "stage").Where(reading => ReadingScreen.IsPossibleStage(reading.Value))];

    /// <summary>In m³/s.</summary>
    /// <exception cref="InputException">It is unreadable, or holds stage.</exception>
    public Reading[] AsDischarge() => [.. Converted(Units.Discharge, 1, "discharge")];

    private IEnumerable<Reading> Converted(IReadOnlyDictionary<string, double> units, double size, string quantity)
    {
        if (Fault is not null)
        {
            throw new InputException(Fault);
        }

        if (Unit is not null && !units.TryGetValue(Unit, out size))
        {
            throw new InputException($"{File}: {Name.Quoted()} is in {Unit}, so it cannot be a {quantity}.");
        }

        // A great river does carry 9999 m³/s.
        return Values.Where(reading => !ReadingScreen.IsMissingMark(reading.Value) || (quantity == "discharge" && reading.Value > 0))
            .Select(reading => Reading.Rounded(reading.Time, reading.Value * size));
    }

    [GeneratedRegex(@"[_ ](?<unit>[^_ ()\[\]]+)$|[_ ]*[(\[]\s*(?<unit>[^()\[\]]+?)\s*[)\]]$")]
    private static partial Regex UnitSuffix();

    [GeneratedRegex("(?<![a-z])(discharge|flow)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex DischargeWord();

    [GeneratedRegex("(?<![a-z])(stage|level)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex StageWord();
}
