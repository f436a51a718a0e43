namespace FloodForecast.Formats.Settings;

/// <summary>What a login allows.</summary>
internal enum UserRole
{
    /// <summary>May see everything, and change nothing.</summary>
    Viewer,

    Operator,
}
