using System.Text.RegularExpressions;

namespace FloodForecast.Formats.History.Json;

/// <summary>
/// What the name of a JSON member says of its content. The patterns are for names made <see cref="Plain"/>.
/// </summary>
internal static partial class MemberNames
{
    /// <summary>A name is repeated for each row or list under it, so a longer one could fill the memory.</summary>
    public const int LongestName = 500;

    /// <exception cref="FormatException">It is too long.</exception>
    public static string Bounded(string name) =>
        name.Length <= LongestName ? name : throw new FormatException($"a name has over {LongestName} characters");

    /// <summary>Gives the small letters and digits of a name, so that <c>station_id</c> is <c>stationId</c>.</summary>
    public static string Plain(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>Whether it says only that here is the value, and not of what.</summary>
    public static bool IsJustValue(string name) => JustValue().IsMatch(Plain(name));

    /// <summary>Whether it says only that here are data, and so is of no use in a series' name.</summary>
    public static bool IsFiller(string name) => Filler().IsMatch(Plain(name)) || IsJustValue(name);

    /// <summary>Whether an object of this name describes the lists beside it.</summary>
    public static bool IsMetadata(string name) => Metadata().IsMatch(Plain(name));

    /// <summary>Whether it is about the reply, the map or the radio link, and never holds readings.</summary>
    public static bool IsEnvelope(string name) => name is "geometry" or "bbox" or "links" or "rx_metadata" or "rxInfo";

    public static bool IsColumnList(string name) => ColumnList().IsMatch(Plain(name));

    /// <summary>Whether a large number under it counts from 1970.</summary>
    public static bool IsTime(string name) => Time().IsMatch(Plain(name));

    /// <summary>Whether a time under it is when a reading was handled. It serves only if there is no other.</summary>
    public static bool IsHandlingTime(string name) => HandlingTime().IsMatch(Plain(name));

    /// <summary>Whether a time under it is when a station or a datum began or ended, as in a catalogue.</summary>
    public static bool IsLifetime(string name) => Lifetime().IsMatch(Plain(name));

    /// <summary>Whether it counts or tracks the parts of a reply, and so differs between parts of one series.</summary>
    public static bool IsCount(string name) => Count().IsMatch(Plain(name));

    [GeneratedRegex("^(v|y|val|value|result|reading|state|wert|valor|valeur|valore|waarde|meetwaardewaardenumeriek)$")]
    private static partial Regex JustValue();

    [GeneratedRegex(
        """
            ^(ts|time)?
            ( data(sets?|points)?|values|vals|items|list|results|rows|records|series|observations?|measurements?
            | readings|points|features|properties|feeds|entries|history|response|body|(decoded)?payload|object|fields
            | details|attributes|uplinkmessage|frames|events|dataarray|stations|sites|sensors|channels|\w+(lijst|list)
            )$
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Filler();

    [GeneratedRegex(
        """
            ^( head(er)?|info|properties|attributes|tags|labels|metric|schema|environment|\w*meta(data)?|\w*units?
             | unitofmeasure(ment)?|uom|eenheid|station|site|location|locatie|gauge|device|thing|channel
             | parameter|variable|grootheid|sensor|datastream|observedproperty
            )$
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Metadata();

    [GeneratedRegex(
        "^(columns|cols|components|head(er|ing)s?|fields|labels|keys|variables|parameters|channels|\\w*names)$"
    )]
    private static partial Regex ColumnList();

    [GeneratedRegex("time|date|epoch|unix|stamp|zeit|^(t|ts|x|dt|at|when|index|start|end|(created|measured)(at)?)$")]
    private static partial Regex Time();

    [GeneratedRegex("^(result|generat|issue|receiv|publish|insert|ingest|server)|updated|modified|reported")]
    private static partial Regex HandlingTime();

    [GeneratedRegex(
        """
            begin|^end(utc|date)?$|^startdate$|valid(from|to)|establish|opened|closed|construct
            | install|removed|modified
            | revis|debut|datefin|ouverture|fermeture|datemaj|^since$|^(from|to)$|^orig|timespan|occurr
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Lifetime();

    [GeneratedRegex(
        "count$|^rows$|^total|size$|length$|^seq|page|^next|^prev|cursor|link$|time(ms)?$|^batt|rssi|transaction"
    )]
    private static partial Regex Count();
}
