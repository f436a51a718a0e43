using System.Text.Json.Serialization;

namespace FloodForecast.Forecasting.Alerts;

/// <summary>
/// One flood at one gauge, or one fault of the system, from when it is raised until it clears. It is stored as JSON
/// under its properties' names.
/// </summary>
/// <param name="Gauge">Null for a fault that does not belong to one gauge.</param>
/// <param name="Level">A level's name, <see cref="RapidRise"/> or <see cref="SystemLevel"/>.</param>
internal sealed record Alert(string Id, string? Gauge, string Level, Instant Raised)
{
    /// <summary>The level of a river that is below every configured level, but is rising fast.</summary>
    public const string RapidRise = "rapid rise";

    /// <summary>The level of every fault.</summary>
    public const string SystemLevel = "system";

    /// <summary>How a fault's id starts.</summary>
    public const string FaultPrefix = "fault-";

    /// <summary>Every level that the alert has had, so that whoever was told of one hears the end of it.</summary>
    public IReadOnlyList<string> Levels { get; init; } = [Level];

    /// <summary>For a flood, what was expected at the last notice.</summary>
    [JsonPropertyName("prospect")]
    public ExpectedFlood? ExpectedFlood { get; init; }

    /// <summary>For a fault, what is wrong, in words for an operator.</summary>
    public string? Fault { get; init; }

    /// <summary>How many notices of this alert there have been.</summary>
    public int Notices { get; init; }

    public Instant LastNotice { get; init; } = Raised;

    /// <summary>How many reminders there have been since the alert was raised or last escalated.</summary>
    public int Reminders { get; init; }

    /// <summary>When the wait for the next reminder began.</summary>
    public Instant LastCall { get; init; } = Raised;

    /// <summary>The operator who has taken the alert, or null if nobody has.</summary>
    public string? AcknowledgedBy { get; init; }

    /// <summary>Since when it has wanted an answer. Null while it is acknowledged or silenced.</summary>
    public Instant? UnansweredSince { get; init; }

    /// <summary>The names of the channels that it was passed on to, for want of an answer.</summary>
    public IReadOnlyList<string> PassedTo { get; init; } = [];

    /// <summary>When the alert last escalated, or null if it never has.</summary>
    public Instant? Escalated { get; init; }

    /// <summary>For a flood that is acknowledged or silenced, what was known of it then.</summary>
    public Cover? Cover { get; init; }

    /// <summary>Whether people have been told that the river is at the alert's level.</summary>
    public bool HasCrossed { get; init; }

    /// <summary>The time of the gauge's last reading that the alert has been reviewed on.</summary>
    public Instant? ReadUntil { get; init; }

    /// <summary>That reading's stage, m.</summary>
    public double? LastStage { get; init; }

    /// <summary>The last reading under the gauge's former id, if it was renamed while the alert was open.</summary>
    public PresentStage? BeforeRename { get; init; }

    /// <summary>When the last reading arrived, by the daemon's clock.</summary>
    public Instant? LastHeard { get; init; }

    /// <summary>The readings for which the river and its forecast have been below the level, if they are.</summary>
    public Calm? BelowLevel { get; init; }

    /// <summary>The readings for which they have been below every level, if they are.</summary>
    public Calm? BelowAll { get; init; }

    /// <summary>A fall of the gauge that is not believed, if there is one.</summary>
    public Collapse? Collapse { get; init; }

    /// <summary>
    /// Since when nothing has shown a flood, whether because the river is low or because it is unseen.
    /// </summary>
    public Instant? UnheldSince { get; init; }

    /// <summary>Whether that has lasted long enough for the next flood to be a new one.</summary>
    public bool HasLapsed { get; init; }

    /// <summary>For a flood, what its gauge can be known by.</summary>
    public GaugeMarks? Marks { get; init; }

    /// <summary>For a flood that an operator has closed, who did and why.</summary>
    public Closure? Closure { get; init; }

    /// <summary>For a fault, whether it blinds the daemon while the river is high or rising.</summary>
    public bool IsInHighWater { get; init; }

    /// <summary>Whether any notice of this alert has been sent.</summary>
    public bool IsAnnounced { get; init; }

    /// <summary>Whether a silence kept back the last notice.</summary>
    public bool IsMuted { get; init; }

    /// <summary>Whether it is a flood, or a fault in high water.</summary>
    internal bool ConcernsFlood => Level != SystemLevel || IsInHighWater;
}
