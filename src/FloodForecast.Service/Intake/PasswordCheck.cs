using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using FloodForecast.Formats.Settings;

namespace FloodForecast.Service.Intake;

/// <summary>Checks passwords against their hashes.</summary>
/// <remarks>
/// That is slow by design, and a data logger or a browser logs in anew each time. So once a password has proved right,
/// a quick digest of it is remembered, and later logins are compared with that.
/// </remarks>
internal sealed class PasswordCheck : IDisposable
{
    private const int DigestKeyBytes = 32;

    private static readonly TimeSpan LongestWaitToHash = TimeSpan.FromSeconds(10);

    /// <summary>One slow check runs at a time, so that logins never take more than one core.</summary>
    private readonly SemaphoreSlim _hashing = new(1);

    private readonly ConcurrentDictionary<PasswordHash, byte[]> _rightDigests = new();
    private readonly byte[] _digestKey = RandomNumberGenerator.GetBytes(DigestKeyBytes);

    /// <returns>Null if so many others were waiting that it was not checked.</returns>
    public async Task<bool?> IsRightAsync(PasswordHash hash, string password, CancellationToken cancellation)
    {
        byte[] digest = HMACSHA256.HashData(_digestKey, Encoding.UTF8.GetBytes(password));
        if (!_rightDigests.ContainsKey(hash))
        {
            bool hasTurn = await _hashing.WaitAsync(LongestWaitToHash, cancellation);
            if (!hasTurn)
            {
                return null;
            }

            RememberIfRight(hash, password, digest);
            _hashing.Release();
        }

        return _rightDigests.TryGetValue(hash, out byte[]? right)
            && CryptographicOperations.FixedTimeEquals(right, digest);
    }

    public void Dispose() => _hashing.Dispose();

    private void RememberIfRight(PasswordHash hash, string password, byte[] digest)
    {
        // Another login may have proved the password while this one waited.
        if (!_rightDigests.ContainsKey(hash) && hash.Matches(password))
        {
            _rightDigests.TryAdd(hash, digest);
        }
    }
}
