namespace FloodForecast.Formats.Text;

/// <summary>What a quality word or code says of its value.</summary>
internal enum Quality
{
    /// <summary>Its meaning is not known. The value is kept, and the user should be told.</summary>
    Unknown,

    /// <summary>Nothing is said against it, though it may be unchecked or estimated.</summary>
    Usable,

    /// <summary>It is wrong, doubted or missing.</summary>
    Bad,
}
