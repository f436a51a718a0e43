using FloodForecast.Service.Storage.Auditing;
using FloodForecast.Service.Storage.Upkeep;
using FloodForecast.Service.Tests.Pipeline;
using FloodForecast.Service.Web.Access;
using Microsoft.Extensions.Logging.Abstractions;

namespace FloodForecast.Service.Tests.Web.Access;

public class AuditTrailTests
{
    private static readonly Instant Now = InventedRiver.Start;
    private static readonly AuditEntry Act = new(Now, "ada", "password", "192.0.2.1", "silence");

    [Fact]
    public void A_flood_of_refusals_is_counted_in_a_few_entries_and_one_write()
    {
        using var rig = new Rig(Now);
        using var trail = new AuditTrail(rig.Settings, rig.Store, rig.Clock, NullLogger<AuditTrail>.Instance);

        for (int stranger = 0; stranger < 5000; stranger++)
        {
            trail.Refuse(Act with { Address = $"2001:db8::{stranger}" }, "the password is wrong");
        }

        Assert.Equal(0, rig.Count("audit"));
        trail.Flush();
        Assert.Equal(21, rig.Count("audit"));
        Assert.Equal(5000, rig.Store.Read(database => database.Number("SELECT sum(count) FROM audit")));
    }

    [Fact]
    public void Refusals_push_out_the_oldest_refusals_and_no_action()
    {
        using var rig = new Rig(Now);
        AuditEntry Refusal(int hours) =>
            Act with
            {
                Time = Now + Duration.FromHours(hours),
                Outcome = AuditOutcome.Refused,
            };

        rig.Store.Write(database =>
        {
            database.Audit(Act);
            database.AuditRefusals(Enumerable.Range(0, 10_005).Select(Refusal));
        });

        Assert.Equal(1, rig.Count("audit WHERE outcome = 0"));
        Assert.Equal(10_000, rig.Count("audit WHERE outcome = 2"));
        Assert.Equal(
            Refusal(5).Time,
            rig.Store.Read(database => database.Time("SELECT min(time) FROM audit WHERE outcome = 2"))
        );
    }

    [Fact]
    public void An_entry_is_kept_as_long_as_readings_are()
    {
        using var rig = new Rig(Now);
        rig.Store.Write(database =>
        {
            database.Audit(Act with { Who = "old", Time = Now - Duration.FromDays(1101) });
            database.Audit(Act with { Who = "kept", Time = Now - Duration.FromDays(1099) });
            database.Audit(Act);
        });

        new RetentionSweep(rig.Settings, rig.Store, Now).Run();

        List<AuditEntry> kept = rig.Store.Read(database =>
            database.AuditBefore(long.MaxValue, outcome: null, limit: 9)
        );
        Assert.Equal(["ada", "kept"], kept.Select(entry => entry.Who));
    }
}
