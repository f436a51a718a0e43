namespace FloodForecast.Formats.Settings;

/// <summary>What the agency says of itself in each public CAP message.</summary>
/// <param name="Contact">How the public can reach it.</param>
/// <param name="Instruction">What people should do while an alert is open.</param>
internal sealed record CapSettings(string SenderName, string? Contact, string? Instruction)
{
    public static readonly CapSettings Default = new("FloodForecast", Contact: null, Instruction: null);

    /// <summary>Whether anyone may read the feed, even where the rest needs a login.</summary>
    public bool IsPublic { get; init; }
}
