namespace FloodForecast.Formats.Notices.Channels;

/// <summary>A key under <c>notify</c> that only one kind of channel has.</summary>
internal sealed record ExtraKey(string Name)
{
    /// <summary>Set if the key must be given: the value to suggest to someone who has left it out.</summary>
    public string? RequiredExample { get; init; }

    public bool IsList { get; init; }

    /// <summary>Whether <c>${NAME}</c> and the like are filled in.</summary>
    public bool ExpandsVariables { get; init; }

    /// <summary>Says what is wrong with a value, or gives null if nothing is.</summary>
    public Func<string, string?> MistakeIn { get; init; } = _ => null;

    /// <summary>Whether a value still has a variable in it, as when a command needs no secrets.</summary>
    public static bool IsUnfilled(string text) => text.Contains("${", StringComparison.Ordinal);
}
