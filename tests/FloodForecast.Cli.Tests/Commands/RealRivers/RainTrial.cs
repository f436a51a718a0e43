using System.Collections.Concurrent;

namespace FloodForecast.Cli.Tests.Commands.RealRivers;

/// <summary>Runs the tool on a <see cref="RainSite"/>, and scores it with none of the code under test.</summary>
/// <param name="Unknown">The scored forecasts by lead in hours, with no forecast of rain.</param>
/// <param name="Known">Those with the rain known. Null at a site with no rain gauge.</param>
internal sealed record RainTrial(
    RainSite Site,
    ILookup<int, ScoredForecast> Unknown,
    ILookup<int, ScoredForecast>? Known
)
{
    /// <summary>Several tests read each, and it takes many seconds to make.</summary>
    private static readonly ConcurrentDictionary<string, Lazy<Task<RainTrial>>> BySite = [];

    public static Task<RainTrial> OfAsync(string site) =>
        BySite.GetOrAdd(site, name => new Lazy<Task<RainTrial>>(() => RunAsync(RainSite.Of(name)))).Value;

    private static async Task<RainTrial> RunAsync(RainSite site)
    {
        using var scratch = new Scratch();
        string[] paths = [.. Directory.GetFiles(Needs.Shared($"rivers/{site.Record}"), "*.csv").Order()];
        string[] columns = [.. paths.SelectMany(path => File.ReadLines(path).First().Split(','))];
        string files = string.Join(' ', paths);
        string river = scratch["river.yaml"];
        string output = scratch["out.csv"];

        IEnumerable<string> flags =
            from flag in site.Gauges
            from gauge in flag.Value
            select $"{flag.Key} {SeriesOf(gauge, isRain: flag.Key == "--rain", columns)}";
        await Outcome.SuccessAsync(
            $"calibrate {files} {string.Join(' ', flags)} --until {site.TestFrom} "
                + $"--horizon {site.Leads[^1].Hours}h --output {river}"
        );

        var scorer = new Scorer(site, SeriesOf(site.Gauges["--downstream"][0], isRain: false, columns));
        async Task<ILookup<int, ScoredForecast>> ReplayAsync(string more)
        {
            await Outcome.SuccessAsync(
                $"replay {river} {files} --from {site.TestFrom} --every 1h --output {output}{more}"
            );
            return scorer.Score(output);
        }

        ILookup<int, ScoredForecast> unknown = await ReplayAsync("");
        return new RainTrial(site, unknown, site.HasRain ? await ReplayAsync(" --rain-forecast observed") : null);
    }

    /// <summary>A river gauge is given by its stage, if it has one.</summary>
    private static string SeriesOf(string gauge, bool isRain, string[] columns)
    {
        string[] names = isRain ? [$"{gauge}_rain_mm"] : [$"{gauge}_stage_m", $"{gauge}_discharge_m3s"];
        return names.First(columns.Contains);
    }

    /// <summary>
    /// It scores each hour at which the gauge has a reading, one at the target, and one in 12 of the last 24 hours. A
    /// missing forecast counts as no change, with no band.
    /// </summary>
    private sealed class Scorer(RainSite site, string series)
    {
        private readonly Dictionary<long, double> _observed = Plain
            .Table(File.ReadAllText(Needs.River(site.Record)))
            .Where(cells => cells[series] != "")
            .ToDictionary(cells => UnixTime.Parse(cells["time"]), cells => cells.Number(series));

        public ILookup<int, ScoredForecast> Score(string path)
        {
            Dictionary<(long, long), ReplayedRow> rows = Read(path).ToDictionary(row => (row.Issued, row.Target));
            long testFrom = UnixTime.Parse(site.TestFrom);
            var scored =
                from issued in _observed.Keys
                where issued >= testFrom && issued % UnixTime.Hour == 0 && HasReportedLately(issued)
                from lead in site.Leads
                let target = issued + (lead.Hours * UnixTime.Hour)
                where _observed.ContainsKey(target)
                let row = rows.GetValueOrDefault((issued, target)) ?? NoChange(issued, target)
                select (lead.Hours, Forecast: ScoredForecast.Of(row, _observed));
            return scored.ToLookup(one => one.Hours, one => one.Forecast);
        }

        private ReplayedRow NoChange(long issued, long target) =>
            new(issued, target, _observed[issued], double.NaN, double.NaN);

        private bool HasReportedLately(long time) =>
            Enumerable.Range(0, 24).Count(hours => _observed.ContainsKey(time - (hours * UnixTime.Hour))) >= 12;

        private IEnumerable<ReplayedRow> Read(string path)
        {
            string[] header = File.ReadLines(path).First().Split(',');
            string[] discharges = ["discharge_m3s", "discharge_q05_m3s", "discharge_q95_m3s"];
            int[] columns = series.EndsWith("_m3s", StringComparison.Ordinal)
                ? Array.ConvertAll(discharges, name => Array.IndexOf(header, name))
                : [3, 4, 5];
            foreach (string[] cells in ReplayedRow.LinesOf(path).Select(line => line.Split(',')))
            {
                double Number(int index) => double.Parse(cells[columns[index]], null);
                yield return new(UnixTime.Parse(cells[1]), UnixTime.Parse(cells[2]), Number(0), Number(1), Number(2));
            }
        }
    }
}
