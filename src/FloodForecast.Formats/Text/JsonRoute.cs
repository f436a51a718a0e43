using System.Collections.Concurrent;
using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using FloodForecast.Forecasting;

namespace FloodForecast.Formats.Text;

/// <summary>
/// The way to one value in JSON, as in <c>$.data.levels[0].value</c> or <c>['a.b']</c>. Names match in any case.
/// A <c>*</c> stands for every member or item, and a route goes on into a string that holds JSON.
/// </summary>
internal sealed partial record JsonRoute(string Text)
{
    private const string Wildcard = "*";

    // Routes come from the code and the configuration, so there are few.
    private static readonly ConcurrentDictionary<string, JsonRoute> Parsed = [];

    private readonly Step[] _steps = StepsOf(Text);

    /// <summary>The name of the member that it leads to. Null if it ends in a wildcard, or has no step.</summary>
    public string? LastName => _steps is [.., { IsWildcard: false } last] ? last.Name : null;

    public bool EndsInWildcard => _steps is [.., { IsWildcard: true }];

    /// <exception cref="FormatException">The text is not a route.</exception>
    public static JsonRoute Parse(string text)
    {
        if (Parsed.TryGetValue(text, out JsonRoute? known))
        {
            return known;
        }

        if (!Syntax().IsMatch(text))
        {
            throw new FormatException($"{text.Quoted()} is not a path such as data.levels[0].value");
        }

        return Parsed.GetOrAdd(text, new JsonRoute(text));
    }

    /// <summary>Gives the JSON that a string holds, or else the value itself.</summary>
    public static JsonElement Opened(JsonElement value)
    {
        if (
            value.ValueKind != JsonValueKind.String
            || value.GetString()?.TrimStart() is not (['{' or '[', ..] and var text)
        )
        {
            return value;
        }

        try
        {
            return JsonElement.Parse(LenientJson.Mend(text));
        }
        catch (JsonException)
        {
            return value;
        }
    }

    /// <summary>Follows the route. The result is null if the value is absent, or is JSON's null.</summary>
    /// <exception cref="FormatException">It has a wildcard, and fits several values.</exception>
    public JsonElement? Find(JsonElement root)
    {
        JsonElement current = root;
        foreach (Step step in _steps)
        {
            if (step.IsWildcard)
            {
                return FindOne(root)?.Value;
            }

            if (Child(Opened(current), step.Name) is not { } child)
            {
                return null;
            }

            current = child;
        }

        return current.ValueKind == JsonValueKind.Null ? null : current;
    }

    /// <inheritdoc cref="Find"/>
    public JsonMatch? FindOne(JsonElement root)
    {
        JsonMatch[] matches = [.. FindAll(root).Take(2)];
        if (matches.Length > 1)
        {
            throw new FormatException($"{Text.Quoted()} fits more than one value. Put a name in place of its '*'");
        }

        return matches.FirstOrDefault();
    }

    /// <summary>Finds every value that the route fits, but for nulls.</summary>
    public IEnumerable<JsonMatch> FindAll(JsonElement root)
    {
        IEnumerable<JsonMatch> matches = [new JsonMatch(root, Parent: default, Keys: [])];
        foreach (Step step in _steps)
        {
            matches = matches.SelectMany(match => Follow(match, step));
        }

        return matches.Where(match => match.Value.ValueKind != JsonValueKind.Null);
    }

    /// <summary>A star in quotes is a member's name.</summary>
    private static Step[] StepsOf(string text)
    {
        bool IsQuoted(Capture step) => step.Index > 0 && text[step.Index - 1] is '\'' or '"';

        IEnumerable<Capture> steps = Syntax().Match(text).Groups["step"].Captures;
        return [.. steps.Select(step => new Step(step.Value, step.Value == Wildcard && !IsQuoted(step)))];
    }

    private static IEnumerable<JsonMatch> Follow(JsonMatch match, Step step)
    {
        if (step.IsWildcard)
        {
            return match.Children();
        }

        JsonElement parent = Opened(match.Value);
        return Child(parent, step.Name) is { } child ? [new JsonMatch(child, parent, match.Keys)] : [];
    }

    private static JsonElement? Child(JsonElement parent, string step) =>
        parent.ValueKind switch
        {
            JsonValueKind.Object => Member(parent, step),
            JsonValueKind.Array => Item(parent, step),
            _ => null,
        };

    /// <summary>Finds the member of exactly this name, or else the last that differs only in case.</summary>
    private static JsonElement? Member(JsonElement parent, string name)
    {
        if (parent.TryGetProperty(name, out JsonElement exact))
        {
            return exact;
        }

        JsonElement? last = null;
        foreach (JsonProperty member in parent.EnumerateObject())
        {
            if (member.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            {
                last = member.Value;
            }
        }

        return last;
    }

    private static JsonElement? Item(JsonElement list, string step)
    {
        bool isIndex = int.TryParse(step, NumberStyles.None, null, out int index);
        return isIndex && index < list.GetArrayLength() ? list[index] : null;
    }

    [GeneratedRegex(
        """
            \A \$?
            (?> (^|\.)(?<step>[^.\[\]]+)   # .name
              | \[(?<step>[0-9]+|\*)\]     # [0] or [*]
              | \['(?<step>[^']+)'\]       # ['name']
              | \["(?<step>[^"]+)"\]       # ["name"]
            )* \z
            """,
        RegexOptions.ExplicitCapture | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Syntax();

    private readonly record struct Step(string Name, bool IsWildcard);
}
