namespace FloodForecast.Formats.Pages.Networks;

/// <summary>One gauge in a drawing of a river network, with all that flows into it.</summary>
/// <param name="Above">The gauges that flow into it.</param>
internal sealed record NetworkNode(string Name, IReadOnlyList<NetworkNode> Above)
{
    /// <summary>What is said of its link to the gauge below, such as the travel time.</summary>
    public string Link { get; init; } = "";

    /// <summary>Whether that link is drawn as one to check.</summary>
    public bool IsLinkDoubtful { get; init; }

    /// <summary>What else it is forecast from.</summary>
    public string Inputs { get; init; } = "";

    public bool IsForecast { get; init; }

    /// <summary>Its useful lead in words, or why it has none.</summary>
    public string Lead { get; init; } = "";

    public Duration? UsefulLead { get; init; }

    /// <summary>Null if it has no rain gauge, or no useful lead even so.</summary>
    public Duration? LeadWithRainKnown { get; init; }

    /// <summary>The number of gauges in its river down to it, with itself.</summary>
    public int Size => 1 + Above.Sum(node => node.Size);
}
