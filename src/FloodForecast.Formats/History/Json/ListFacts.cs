using System.Text.RegularExpressions;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Json;

/// <summary>What the members beside and above a list say of it. The nearest that speaks is believed.</summary>
internal sealed partial class ListFacts(JsonScope list)
{
    /// <summary>Text longer than this is a description, and no name.</summary>
    private const int LongestName = 80;

    /// <summary>The facts that have text, for each object from the inside out.</summary>
    private readonly Fact[][] _levels = [.. list.Outwards.Select(scope => Array.FindAll(scope.Facts, Speaks))];

    public IEnumerable<Fact> All => _levels.SelectMany(facts => facts);

    public string? Station => Find(StationName(), StationNumber())?.Text;

    public string? Quantity => Find(QuantityName(), QuantityCode())?.Text;

    /// <summary>
    /// The name that each object gives itself, from the outside in. It may be a station's or a quantity's.
    /// </summary>
    public IEnumerable<string> Titles =>
        _levels.Select(facts => Best(facts, [Title()])?.Text).OfType<string>().Reverse();

    public string? Identifier => Find(Id())?.Text;

    /// <summary>The text of every fact that names it, by which a user may ask for it.</summary>
    public IEnumerable<string> Names => All.Where(IsName).Select(fact => fact.Text).Distinct();

    /// <summary>The unit of the list as a whole.</summary>
    public string? Unit => UnitIn(Find(UnitSymbol(), UnitName()));

    public Fact? Zone => Find(UtcOffset(), ZoneName());

    public double? MissingValue => NumberCell.ValueOf(Find(MissingMark())?.Text ?? "");

    public string? Quality => All.FirstOrDefault(fact => QualityCodes.IsHeading(fact.Key))?.Text;

    /// <summary>Factors that may or may not have been applied to the values.</summary>
    public IEnumerable<Fact> Scales => All.Where(IsScale);

    /// <summary>Whatever speaks of a unit, of the values or of anything else.</summary>
    public IEnumerable<Fact> OfUnits => All.Where(fact => fact.Name.Contains("unit", StringComparison.Ordinal));

    public static bool IsUtcOffset(Fact zone) => UtcOffset().IsMatch(zone.Key);

    public static bool NamesStation(string member) =>
        MemberNames.Plain(member) is var key && (StationName().IsMatch(key) || StationNumber().IsMatch(key));

    public static bool NamesUnit(string member) => UnitSymbol().IsMatch(MemberNames.Plain(member));

    /// <summary>Finds one column's unit, as in <c>stageUnits</c> or <c>units.stage</c>.</summary>
    public string? UnitOf(string member)
    {
        string name = MemberNames.Plain(member);
        string ownList = $"{MemberNames.Plain(list.Name)}units.{name}";
        string[] beside = [$"{name}unit", $"{name}units", $"unit{name}"];
        return UnitIn(
            All.FirstOrDefault(fact => fact.Key == ownList)
                ?? All.FirstOrDefault(fact => beside.Contains(fact.Name) || IsInUnits(fact, name))
        );
    }

    /// <summary>
    /// Finds what a column with a stock name holds, as in <c>primaryName</c> or <c>channel.field1</c>.
    /// </summary>
    public string? NameOf(string member)
    {
        string name = MemberNames.Plain(member);
        return StockColumn().IsMatch(name)
            ? All.FirstOrDefault(fact => fact.Name == name || fact.Name == $"{name}name")?.Text
            : null;
    }

    /// <summary>An address is no name and no unit.</summary>
    private static bool Speaks(Fact fact) =>
        fact.Text.Length > 0 && !fact.Text.Contains("://", StringComparison.Ordinal);

    private static bool IsInUnits(Fact fact, string name) =>
        fact.Key == $"units.{name}" || fact.Key.EndsWith($".units.{name}", StringComparison.Ordinal);

    private static string? UnitIn(Fact? fact) => fact is null || IsSystemOfUnits(fact) ? null : Units.Plain(fact.Text);

    private static bool IsSystemOfUnits(Fact fact) =>
        UnitSymbol().IsMatch(fact.Key) && MemberNames.Plain(fact.Text) is "metric" or "english" or "imperial" or "si";

    private static bool IsScale(Fact fact) =>
        fact.Name is "scale" or "scalefactor" or "factor" or "multiplier" or "divisor"
        && NumberCell.ValueOf(fact.Text) is not (null or 1);

    public static bool IsName(Fact fact) =>
        fact.Text.Length is > 0 and <= LongestName
        && Array.Exists([StationName(), StationNumber(), QuantityName(), QuantityCode(), Title(), Id()], pattern =>
            pattern.IsMatch(fact.Key)
        );

    private static Fact? Best(Fact[] facts, Regex[] bestFirst) =>
        bestFirst
            .SelectMany(pattern => facts.Where(fact => pattern.IsMatch(fact.Key)))
            .FirstOrDefault(fact => fact.Text.Length <= LongestName);

    private Fact? Find(params Regex[] bestFirst) =>
        _levels.Select(facts => Best(facts, bestFirst)).FirstOrDefault(fact => fact is not null);

    [GeneratedRegex(@"(^|\.)(station|site|gauge|gage|location|locatie|device|thing|channel)(\.?(name|naam|label))?$")]
    private static partial Regex StationName();

    [GeneratedRegex(
        @"(^|\.)(station|site|gauge|gage|location|device|logger|entity)\.?(id|no|nr|number|code|reference)$"
    )]
    private static partial Regex StationNumber();

    [GeneratedRegex(@"(^|\.)(parameter(type)?|variable|quantity|observedproperty|sensor|metric)\.?name(en|eng)?$")]
    private static partial Regex QuantityName();

    [GeneratedRegex(@"(^|\.)(parameter|variable|quantity|measure|grootheid|sensor|metric)(\.?(id|code))?$")]
    private static partial Regex QuantityCode();

    [GeneratedRegex(@"^((meta(data)?|properties|schema|datastream)\.)?(name|label|title|target|key|tsname)$")]
    private static partial Regex Title();

    [GeneratedRegex(@"^((meta(data)?|properties)\.)?(id|ts\w*id|(time)?seriesid)$")]
    private static partial Regex Id();

    /// <summary>A station's own unit is that of its height, so it is left out.</summary>
    [GeneratedRegex(
        """
            ^(?!(station|site|location)\.) (.*\.)?
            (ts|value|data|parameter|variable)? (units?|uom|unitofmeasure(ment)?|einheit|eenheid|unit[eé]|unidade?)
            (\.?(symbol|code|abbreviation))? $
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex UnitSymbol();

    [GeneratedRegex(@"(^|\.)(ts)?(units?|uom|unitofmeasure(ment)?)\.?name$")]
    private static partial Regex UnitName();

    [GeneratedRegex(@"(^|\.)(utc|gmt|tz|timezone)offset(seconds|minutes|hours)?$")]
    private static partial Regex UtcOffset();

    [GeneratedRegex(@"(^|\.)(timezone(name|id)?|tz|zeitzone)$")]
    private static partial Regex ZoneName();

    [GeneratedRegex(@"(^|\.)(nodata|missing|miss|fill|invalid)val(ue)?$|(^|\.)nodata$")]
    private static partial Regex MissingMark();

    [GeneratedRegex("^(primary|secondary|(field|ch|channel|value|col|sensor)[0-9]+)$")]
    private static partial Regex StockColumn();
}
