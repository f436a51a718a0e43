using System.Net;
using FloodForecast.Service.Web.Access;
using Microsoft.Extensions.Time.Testing;

namespace FloodForecast.Service.Tests.Web.Access;

public class LoginBrakeTests
{
    private static readonly IPAddress Stranger = IPAddress.Parse("2001:db8:0:1::1");

    private readonly FakeTimeProvider _clock = new();
    private readonly LoginBrake _brake;

    public LoginBrakeTests() => _brake = new LoginBrake(_clock);

    [Fact]
    public void The_wait_doubles_from_the_fifth_failure_to_a_minute_and_is_forgotten_in_a_quarter_of_an_hour()
    {
        double[] waits = [.. Enumerable.Range(0, 11).Select(guess => WaitAfter($"guess{guess}"))];

        Assert.Equal([0, 0, 0, 0, 2, 4, 8, 16, 32, 60, 60], waits);
        Assert.Equal(60, _brake.WaitOf(IPAddress.Parse("2001:db8:0:1::2"), "ada").TotalSeconds);
        Assert.Equal(0, _brake.WaitOf(IPAddress.Parse("2001:db8:0:2::1"), "ada").TotalSeconds);
        _clock.Advance(TimeSpan.FromSeconds(45));
        Assert.Equal(15, _brake.WaitOf(Stranger, "ada").TotalSeconds);
        _clock.Advance(TimeSpan.FromMinutes(15));
        Assert.Equal(0, WaitAfter("one more"));
    }

    [Fact]
    public void A_page_that_keeps_giving_an_old_password_slows_nobody()
    {
        Assert.All(Enumerable.Range(0, 20), _ => Assert.Equal(0, WaitAfter("the old one")));
    }

    private double WaitAfter(string guess)
    {
        _brake.Fail(Stranger, "ada", Credentials.In($"Bearer ada:{guess}")!);
        return _brake.WaitOf(Stranger, "ada").TotalSeconds;
    }
}
