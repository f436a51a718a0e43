using FloodForecast.Cli.Commands.Fetching;

namespace FloodForecast.Cli.Tests.Commands.Fetching;

public class CoverageTests
{
    private const int Hours = 200;

    [Fact]
    public void Requests_fill_every_hole_and_are_never_more_than_a_fresh_download_makes()
    {
        var random = new Random(15);
        for (int trial = 0; trial < 500; trial++)
        {
            int longest = random.Next(1, 60);
            Interval wanted = Between(20, Hours - 20);
            Interval[] held = [.. Enumerable.Range(0, random.Next(12)).Select(_ => AnyPeriod(random))];

            List<Interval> requests = Coverage.Requests(wanted, held, Duration.FromHours(longest));

            Instant[] needed = [.. Enumerable.Range(0, Hours).Select(At).Where(wanted.Contains)];
            Assert.All(needed, time => Assert.Contains(held.Concat(requests), period => period.Contains(time)));
            Assert.All(requests, request => Assert.InRange(request.Duration.TotalHours, 1, longest));
            Assert.All(requests, request => Assert.True(request.Start >= wanted.Start && request.End <= wanted.End));
            Assert.InRange(requests.Count, 0, Math.Ceiling(wanted.Duration.TotalHours / longest));
        }
    }

    private static Instant At(int hour) => Instant.FromUtc(2026, 1, 1, 0, 0) + Duration.FromHours(hour);

    private static Interval Between(int first, int last) => new(At(first), At(last));

    private static Interval AnyPeriod(Random random)
    {
        int first = random.Next(Hours);
        return Between(first, first + random.Next(40));
    }
}
