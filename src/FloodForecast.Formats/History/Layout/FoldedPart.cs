namespace FloodForecast.Formats.History.Layout;

/// <summary>The part of a reading's time that is in its column's heading, and not in its row.</summary>
internal enum FoldedPart
{
    Hour,
    Day,
    Month,
}
