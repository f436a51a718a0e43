namespace FloodForecast.Cli.Tests.Commands.RealRivers;

/// <summary>A site that is forecast from rain or tide, as it is described beside its record.</summary>
/// <param name="Gauges">For each of calibrate's flags, the first word of each series that it names.</param>
internal sealed record RainSite(
    string Name,
    string Record,
    Dictionary<string, string[]> Gauges,
    string TestFrom,
    RainSite.Lead[] Leads
)
{
    private static readonly string[] Flags = ["--downstream", "--upstream", "--rain", "--below"];

    public bool HasRain => Gauges["--rain"].Length > 0;

    public static RainSite Of(string name)
    {
        string[][] rows =
        [
            .. File.ReadLines(Needs.Shared("rivers/README.md"))
                .Select(line => line.Split('|', StringSplitOptions.TrimEntries)),
        ];

        // The columns are: site, record, one for each flag, test from.
        string[] site = rows.Single(cells => cells.Length == 9 && cells[1] == name);
        var gauges = Flags.Select((flag, i) => (flag, site[3 + i].Split(", ", StringSplitOptions.RemoveEmptyEntries)));

        // The columns are: site, lead, linear, best, and those two with the rain known.
        string[][] scores = [.. rows.Where(cells => cells.Length == 8).SkipWhile(cells => cells[1] != name)];
        IEnumerable<Lead> leads = scores.TakeWhile((cells, i) => i == 0 || cells[1] == "").Select(LeadOf);
        return new RainSite(name, site[2].Trim('`'), gauges.ToDictionary(), site[7], [.. leads]);
    }

    private static Lead LeadOf(string[] cells) =>
        new(
            int.Parse(cells[2], null),
            double.Parse(cells[4], null),
            cells[6] == "" ? null : double.Parse(cells[6], null)
        );

    /// <summary>The best published skill at one lead, without a forecast of rain and with a perfect one.</summary>
    public sealed record Lead(int Hours, double Best, double? BestWithRainKnown);
}
