namespace FloodForecast.Formats.Settings;

/// <summary>A person with a login of their own to the dashboard and the API.</summary>
/// <param name="Password">Null if they come only through the proxy.</param>
internal sealed record HttpUser(string Name, UserRole Role, PasswordHash? Password);
