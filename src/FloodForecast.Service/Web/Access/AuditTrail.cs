using FloodForecast.Formats.Settings;
using FloodForecast.Service.Monitoring;
using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Auditing;
using Microsoft.AspNetCore.Http;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Hosting;

namespace FloodForecast.Service.Web.Access;

/// <summary>
/// Writes the audit log. An action is stored at once. Refusals are gathered and stored every few seconds, so that a
/// flood of them cannot keep the pipeline from the disk.
/// </summary>
internal sealed class AuditTrail(SiteSettings settings, Store store, TimeProvider clock, ILogger<AuditTrail> log)
    : BackgroundService
{
    public const string LogIn = "log in";

    /// <summary>Between two writes, refusals of any further kind share one entry.</summary>
    private const int MostKindsGathered = 20;

    private static readonly TimeSpan BetweenWrites = TimeSpan.FromSeconds(5);

    private readonly LogThrottle _throttle = new(log, clock);
    private readonly Lock _gathering = new();

    /// <summary>Each kind of refusal, which is an entry with no time, and the entry that counts it.</summary>
    private readonly Dictionary<AuditEntry, AuditEntry> _gathered = [];

    /// <summary>An entry for a request that is being answered now.</summary>
    public AuditEntry EntryFor(HttpRequest request, string who, string how, string action) =>
        new(clock.Now(), who, how, ClientAddress.Of(request, settings.Http.Proxy).ToString(), action);

    /// <summary>Stores an action. It has been taken, so if the store fails the entry goes to the log instead.</summary>
    public void Record(AuditEntry action)
    {
        try
        {
            store.Write(database =>
            {
                database.AuditRefusals(TakeGathered());
                database.Audit(action);
            });
        }
        catch (SqliteException failure)
        {
            string entry = $"{action.Action} by {action.Who} from {action.Address}, {action.Detail}";
            log.Say(LogLevel.Error, $"the audit log cannot be written ({failure.Cause()}), and lacks: {entry}.");
        }
    }

    public void Refuse(AuditEntry attempt, string cause)
    {
        AuditEntry refusal = attempt with { Detail = cause, Outcome = AuditOutcome.Refused };
        lock (_gathering)
        {
            if (_gathered.Count >= MostKindsGathered && !_gathered.ContainsKey(KindOf(refusal)))
            {
                refusal = new AuditEntry(refusal.Time, Who: "", How: "", Address: "various", Action: "various")
                {
                    Detail = "there were too many refusals to list",
                    Outcome = AuditOutcome.Refused,
                };
            }

            AuditEntry? earlier = _gathered.GetValueOrDefault(KindOf(refusal));
            _gathered[KindOf(refusal)] = earlier is null ? refusal : earlier with { Count = earlier.Count + 1 };
        }
    }

    /// <summary>The same, with a line in the daemon's log, where a program that bans addresses can see it.</summary>
    public void RefuseAndWarn(AuditEntry attempt, string cause)
    {
        Refuse(attempt, cause);
        _throttle.Warn("refusals", $"a login from {attempt.Address} is refused: {cause}.");
    }

    /// <summary>Stores the refusals that have been gathered.</summary>
    public void Flush()
    {
        AuditEntry[] refusals = TakeGathered();
        if (refusals.Length == 0)
        {
            return;
        }

        try
        {
            store.Write(database => database.AuditRefusals(refusals));
        }
        catch (SqliteException failure)
        {
            _throttle.Warn("store", $"refusals cannot be written to the audit log: {failure.Cause()}.");
        }
    }

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        Flush();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (true)
        {
            await Task.Delay(BetweenWrites, clock, stoppingToken);
            Flush();
        }
    }

    private static AuditEntry KindOf(AuditEntry refusal) => refusal with { Time = default };

    private AuditEntry[] TakeGathered()
    {
        lock (_gathering)
        {
            AuditEntry[] refusals = [.. _gathered.Values.OrderBy(refusal => refusal.Time)];
            _gathered.Clear();
            return refusals;
        }
    }
}
