namespace FloodForecast.Formats.History.Json;

/// <summary>Times and values that were found in a JSON file, in whatever shape.</summary>
/// <param name="Records">They are made afresh each time that they are asked for.</param>
internal sealed record JsonList(JsonScope Scope, IEnumerable<JsonRecord> Records)
{
    /// <summary>Whether it is an array of objects at the top of its file, whose members are name enough.</summary>
    public bool IsPlain { get; init; }

    /// <summary>Whether its first item alone says what it is of, so that its scope has that item's facts.</summary>
    public bool IsDescribedByFirstRow { get; init; }
}
