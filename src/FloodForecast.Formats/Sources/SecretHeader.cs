namespace FloodForecast.Formats.Sources;

/// <summary>An HTTP header whose value does not show when it is printed or logged.</summary>
internal sealed record SecretHeader(string Name, string Value)
{
    public override string ToString() => $"{Name}: (secret)";
}
