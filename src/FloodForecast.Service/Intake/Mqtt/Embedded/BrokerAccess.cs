using FloodForecast.Formats.Settings;
using FloodForecast.Formats.Telemetry;

namespace FloodForecast.Service.Intake.Mqtt.Embedded;

/// <summary>
/// Decides who may log in to the embedded broker, and on which topics. If no users are configured, anyone may.
/// </summary>
internal sealed class BrokerAccess(InForce inForce) : IDisposable
{
    private readonly PasswordCheck _passwords = new();

    private IReadOnlyDictionary<string, BrokerUser> Users => inForce.Settings.Mqtt.Users;

    public bool IsKnown(string? name) => Users.ContainsKey(name ?? "");

    public async Task<bool> AdmitsAsync(string? name, string password, CancellationToken cancellation)
    {
        IReadOnlyDictionary<string, BrokerUser> users = Users;
        if (!users.TryGetValue(name ?? "", out BrokerUser? user))
        {
            return users.Count == 0;
        }

        // A user with no password exists only where TLS has checked its certificate.
        return user.Password is null || await _passwords.IsRightAsync(user.Password, password, cancellation) is true;
    }

    /// <summary>Only the daemon publishes on its own topics, whatever a user's filters say.</summary>
    public bool MayPublish(string? name, string topic) =>
        !inForce.Settings.Mqtt.Owns(topic) && Allows(name, topic, user => user.Publishes);

    public bool MaySubscribe(string? name, string filter) => Allows(name, filter, user => user.Subscribes);

    public void Dispose() => _passwords.Dispose();

    private bool Allows(string? name, string topic, Func<BrokerUser, IReadOnlyList<string>> filtersOf)
    {
        IReadOnlyDictionary<string, BrokerUser> users = Users;
        if (!users.TryGetValue(name ?? "", out BrokerUser? user))
        {
            return users.Count == 0;
        }

        return filtersOf(user).Any(filter => TopicFilter.Covers(filter, topic));
    }
}
