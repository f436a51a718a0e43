using System.Text.Json;

namespace FloodForecast.Formats.History.Json;

/// <summary>A value's place in a JSON file, with what the objects around it say.</summary>
/// <param name="parent">Null at the root.</param>
/// <param name="name">The member that holds it. It is empty for the root and for an item of a list.</param>
/// <param name="index">Its place in a list, unless that is only the file's lines.</param>
internal sealed class JsonScope(JsonElement value, JsonScope? parent = null, string name = "", int? index = null)
{
    public const string RootPath = "$";

    /// <summary>
    /// An object with more members than this holds data, and its first few say all that describes them.
    /// </summary>
    private const int MostFacts = 300;

    private Fact[]? _facts;

    public JsonElement Value => value;

    public JsonScope? Parent => parent;

    public string Name => name;

    public int? Index => index;

    /// <summary>This place and those around it, from the inside out.</summary>
    public IEnumerable<JsonScope> Outwards => parent is null ? [this] : parent.Outwards.Prepend(this);

    /// <summary>The names of the members that lead here from the root.</summary>
    public string[] Steps => [.. Outwards.Select(scope => scope.Name).Where(step => step.Length > 0).Reverse()];

    /// <summary>The steps as the user is shown them.</summary>
    public string Path => Steps.Length == 0 ? RootPath : string.Join('.', Steps);

    /// <summary>
    /// The members of this object, and those of its members that are metadata. Other values have none.
    /// </summary>
    public Fact[] Facts => _facts ??= [.. FactsIn(value, "").Take(MostFacts)];

    public JsonScope Member(JsonProperty member) => new(member.Value, this, MemberNames.Bounded(member.Name));

    public JsonScope Item(JsonElement item, int? place) => new(item, this, index: place);

    /// <summary>Gives the facts of a first row, for the lists that say what they are of only there.</summary>
    public JsonScope DescribedBy(JsonElement firstRow) => new(firstRow, parent, name, index);

    private static IEnumerable<Fact> FactsIn(JsonElement holder, string prefix)
    {
        if (!holder.IsObject())
        {
            yield break;
        }

        foreach (JsonProperty member in holder.EnumerateObject().Take(MostFacts))
        {
            string key = MemberNames.Bounded(prefix + MemberNames.Plain(member.Name));
            bool isEntered = member.Value.IsObject() && MemberNames.IsMetadata(member.Name);
            foreach (Fact fact in isEntered ? FactsIn(member.Value, $"{key}.") : [new Fact(key, member.Value)])
            {
                yield return fact;
            }
        }
    }
}
