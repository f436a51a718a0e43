using System.Text.RegularExpressions;

namespace FloodForecast.Formats.History.Dialects;

/// <summary>The parameter codes and qualifiers that all the USGS's formats share.</summary>
internal static partial class UsgsCodes
{
    public const string GageHeight = "00065";
    public const string Discharge = "00060";
    private const string Precipitation = "00045";

    /// <param name="unit">The unit that the file names, if it names one.</param>
    public static SeriesLabel Label(string site, string parameter, string description, string? unit = null) =>
        parameter switch
        {
            GageHeight => new SeriesLabel($"{site}_stage", unit ?? "ft", description),
            Discharge => new SeriesLabel($"{site}_discharge", unit ?? "ft3/s", description),
            Precipitation => new SeriesLabel($"{site}_rain", unit ?? "in", description),
            _ => new SeriesLabel($"{site}_{parameter}", unit ?? UnitOf(parameter, description), description),
        };

    /// <summary>Whether qualifiers say that the equipment had failed or was being maintained.</summary>
    public static bool IsFault(string qualifiers) =>
        qualifiers.Contains("Eqp", StringComparison.OrdinalIgnoreCase)
        || qualifiers.Contains("Mnt", StringComparison.OrdinalIgnoreCase);

    /// <summary>Any other quantity gets a unit that is not known, so it cannot pass for a stage.</summary>
    private static string UnitOf(string parameter, string description)
    {
        if (description.Contains("cubic feet per second", StringComparison.Ordinal))
        {
            return "ft3/s";
        }

        Group length = UnitOfLength().Match(description).Groups["unit"];
        return length.Success ? length.Value : $"parameter {parameter}";
    }

    [GeneratedRegex(@", (?<unit>feet|meters|inches)\b")]
    private static partial Regex UnitOfLength();
}
