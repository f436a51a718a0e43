using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;

namespace FloodForecast.Service.Web.Access;

/// <summary>
/// Slows the guessing of passwords. Failures are counted for each account at each address, so that those of a stranger
/// elsewhere cost its owner nothing.
/// </summary>
internal sealed class LoginBrake(TimeProvider clock)
{
    public const int FreeFailures = 5;

    private const int MostRemembered = 10_000;

    /// <summary>One subscriber has all the IPv6 addresses that start with the same eight bytes.</summary>
    private const int SubscriberBytes = 8;

    private static readonly TimeSpan FirstWait = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan ForgottenAfter = TimeSpan.FromMinutes(15);

    private readonly Lock _counting = new();
    private readonly Dictionary<(string Source, string Account), Failures> _failures = [];
    private readonly byte[] _digestKey = RandomNumberGenerator.GetBytes(SHA256.HashSizeInBytes);

    /// <summary>Names the addresses that count as one.</summary>
    public static string SourceOf(IPAddress address) =>
        address.AddressFamily == AddressFamily.InterNetworkV6
            ? Convert.ToHexString(address.GetAddressBytes(), 0, SubscriberBytes)
            : address.ToString();

    /// <summary>How long it is until the next try is due. Zero if it is.</summary>
    public TimeSpan WaitOf(IPAddress address, string account)
    {
        lock (_counting)
        {
            if (Recent((SourceOf(address), account)) is not { Count: >= FreeFailures } failures)
            {
                return TimeSpan.Zero;
            }

            double doubled = FirstWait.TotalSeconds * Math.Pow(2, failures.Count - FreeFailures);
            double waited = clock.GetElapsedTime(failures.Last).TotalSeconds;
            return TimeSpan.FromSeconds(Math.Max(0, Math.Min(doubled, LongestWait.TotalSeconds) - waited));
        }
    }

    /// <summary>
    /// Counts a failure, unless it repeats the last. That is no new guess, but a page or a script with an old password,
    /// which must not hold up a whole office.
    /// </summary>
    public void Fail(IPAddress address, string account, Credentials given)
    {
        byte[] digest = HMACSHA256.HashData(_digestKey, Encoding.UTF8.GetBytes(given.Token));
        (string, string) key = (SourceOf(address), account);
        lock (_counting)
        {
            Failures? earlier = Recent(key);
            if (earlier?.LastDigest.SequenceEqual(digest) == true)
            {
                return;
            }

            if (earlier is null && _failures.Count >= MostRemembered)
            {
                _failures.Remove(_failures.MinBy(known => known.Value.Last).Key);
            }

            _failures[key] = new Failures((earlier?.Count ?? 0) + 1, clock.GetTimestamp(), digest);
        }
    }

    private Failures? Recent((string, string) key) =>
        _failures.TryGetValue(key, out Failures? failures) && clock.GetElapsedTime(failures.Last) < ForgottenAfter
            ? failures
            : null;

    private sealed record Failures(int Count, long Last, byte[] LastDigest);
}
