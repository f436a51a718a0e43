using System.Net;

namespace FloodForecast.Formats.Settings;

/// <summary>A proxy in front of the daemon, which is believed when it says who is asking and from where.</summary>
/// <param name="From">The addresses that it connects from.</param>
/// <param name="UserHeader">The header in which it names whoever it has logged in. Null if it logs nobody in.</param>
/// <param name="Role">That of anyone whom it names, and who is not among the users.</param>
internal sealed record TrustedProxy(IReadOnlyList<IPNetwork> From, string? UserHeader, UserRole Role)
{
    public static readonly TrustedProxy None = new([], UserHeader: null, UserRole.Viewer);

    public bool IsAt(IPAddress address) => From.Any(network => network.Contains(address));
}
