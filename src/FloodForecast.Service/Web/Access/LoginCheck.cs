using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Threading.RateLimiting;
using FloodForecast.Forecasting;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Intake;
using FloodForecast.Service.Storage.Auditing;
using Microsoft.AspNetCore.Http;

namespace FloodForecast.Service.Web.Access;

/// <summary>Finds who a request is from: by a trusted proxy's word, a user's password or the token.</summary>
internal sealed class LoginCheck(SiteSettings settings, AuditTrail audit, TimeProvider clock) : IDisposable
{
    private const int LongestProxiedName = 200;
    private const int MostWaitingAtOneAddress = 200;

    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(2);

    private readonly HttpSettings _http = settings.Http;
    private readonly PasswordCheck _passwords = new();
    private readonly LoginBrake _brake = new(clock);

    /// <summary>An address has one login checked at a time, or guesses sent together would pass the brake.</summary>
    private readonly PartitionedRateLimiter<IPAddress> _turns = PartitionedRateLimiter.Create<IPAddress, string>(
        address =>
            RateLimitPartition.GetConcurrencyLimiter(LoginBrake.SourceOf(address), _ => new ConcurrencyLimiterOptions
            {
                PermitLimit = 1,
                QueueLimit = MostWaitingAtOneAddress,
            })
    );

    /// <summary>Compares hashes in fixed time, so that the time taken tells nothing of the token.</summary>
    public static bool IsToken(string text, HttpSettings http)
    {
        if (http.Token is null)
        {
            return false;
        }

        byte[] given = SHA256.HashData(Encoding.UTF8.GetBytes(text));
        byte[] expected = SHA256.HashData(Encoding.UTF8.GetBytes(http.Token.Reveal()));
        return CryptographicOperations.FixedTimeEquals(given, expected);
    }

    /// <summary>Whoever the trusted proxy names. Null if it names nobody, or the request is not from it.</summary>
    public Login? NamedByProxy(HttpRequest request)
    {
        TrustedProxy proxy = _http.Proxy;
        if (proxy.UserHeader is null || !proxy.IsAt(ClientAddress.PeerOf(request)))
        {
            return null;
        }

        // Of two such headers, one is the client's own.
        if (request.Headers[proxy.UserHeader] is not [{ Length: > 0 and <= LongestProxiedName } name])
        {
            return null;
        }

        HttpUser? user = _http.Users.GetValueOrDefault(name);
        return new Login(user?.Name ?? name.OneLine(), user?.Role ?? proxy.Role, Login.ByProxy, IsSentUnasked: true);
    }

    /// <summary>Checks a request's credentials, and puts a refusal of them in the audit log.</summary>
    public async Task<LoginAttempt> AttemptAsync(HttpRequest request)
    {
        if (NamedByProxy(request) is { } proxied)
        {
            return new LoginAttempt(proxied);
        }

        if (Credentials.In(request.Headers.Authorization.ToString()) is not { } given)
        {
            return LoginAttempt.Failed;
        }

        // An unknown name is not recorded, since it may be a password in the wrong field.
        HttpUser? user = _http.Users.GetValueOrDefault(given.Name);
        string how = user is null ? Login.ByToken : Login.ByPassword;
        var trial = new Trial(
            ClientAddress.Of(request, _http.Proxy),
            user,
            given,
            audit.EntryFor(request, user?.Name ?? "", how, AuditTrail.LogIn)
        );
        CancellationToken aborted = request.HttpContext.RequestAborted;
        return MayBeAnyone(trial.Address)
            ? await CheckAfterPauseAsync(trial, aborted)
            : await CheckInTurnAsync(trial, aborted);
    }

    public void Dispose()
    {
        _turns.Dispose();
        _passwords.Dispose();
    }

    /// <summary>Whether an address is a proxy's, which a stranger and the duty officer would share.</summary>
    private bool MayBeAnyone(IPAddress address) => IPAddress.IsLoopback(address) || _http.Proxy.IsAt(address);

    /// <summary>Slows everyone at a shared address, and turns nobody away.</summary>
    private async Task<LoginAttempt> CheckAfterPauseAsync(Trial trial, CancellationToken aborted)
    {
        if (_brake.WaitOf(trial.Address, trial.Account) > TimeSpan.Zero)
        {
            await Task.Delay(Pause, clock, aborted);
        }

        return await CheckAsync(trial, aborted);
    }

    /// <summary>A try that is not due is turned away unseen. To let a right one pass would answer each guess.</summary>
    private async Task<LoginAttempt> CheckInTurnAsync(Trial trial, CancellationToken aborted)
    {
        using RateLimitLease turn = await _turns.AcquireAsync(trial.Address, cancellationToken: aborted);
        TimeSpan wait = turn.IsAcquired ? _brake.WaitOf(trial.Address, trial.Account) : Pause;
        if (wait > TimeSpan.Zero)
        {
            audit.Refuse(trial.Entry, "it came too soon after other tries");
            return new LoginAttempt(Login: null, wait);
        }

        return await CheckAsync(trial, aborted);
    }

    private async Task<LoginAttempt> CheckAsync(Trial trial, CancellationToken aborted)
    {
        Credentials given = trial.Given;
        if (IsToken(given.Token, _http))
        {
            return new LoginAttempt(new Login(Name: null, UserRole.Operator, Login.ByToken, given.IsSentUnasked));
        }

        if (trial.User is { Password: { } hash } user)
        {
            switch (await _passwords.IsRightAsync(hash, given.Password, aborted))
            {
                case true:
                    return new LoginAttempt(new Login(user.Name, user.Role, Login.ByPassword, given.IsSentUnasked));
                case null:
                    audit.Refuse(trial.Entry, "too many passwords were waiting to be checked");
                    return new LoginAttempt(Login: null, Pause);
            }
        }

        _brake.Fail(trial.Address, trial.Account, given);
        audit.RefuseAndWarn(
            trial.Entry,
            trial.User is null ? "the name or the token is wrong" : "the password is wrong"
        );
        return LoginAttempt.Failed;
    }

    /// <param name="User">Null if the name is no user's, so that only the token can be right.</param>
    /// <param name="Entry">What the audit log is to hold if it is refused.</param>
    private sealed record Trial(IPAddress Address, HttpUser? User, Credentials Given, AuditEntry Entry)
    {
        public string Account => User?.Name ?? "";
    }
}
