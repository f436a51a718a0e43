using System.Text;
using FloodForecast.Forecasting.Tests.Simulation.Promises;
using FloodForecast.Forecasting.Tests.Simulation.Worlds;

namespace FloodForecast.Forecasting.Tests.Simulation;

/// <summary>The worlds of many seeds, with what came of each promise in them.</summary>
internal sealed class Campaign
{
    private const int CasesShown = 12;

    private readonly Func<int, World> _worldOf;
    private readonly Lock _counting = new();
    private readonly Dictionary<Promise, Tally> _tallies = Enum.GetValues<Promise>()
        .ToDictionary(promise => promise, _ => new Tally());

    public Campaign(int firstSeed, int worlds, Func<int, World> worldOf)
    {
        _worldOf = worldOf;
        Parallel.For(
            firstSeed,
            firstSeed + worlds,
            new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount },
            Run
        );
    }

    public Tally this[Promise promise] => _tallies[promise];

    public bool IsClean => _tallies.Values.All(tally => tally.BrokenIn.Count == 0);

    /// <summary>The counts, and the first few failures of each promise as small worlds.</summary>
    public string Report()
    {
        var report = new StringBuilder();
        foreach ((Promise promise, Tally tally) in _tallies)
        {
            report.AppendLine($"{promise}: {tally}");
            foreach (int seed in tally.BrokenIn.Take(CasesShown))
            {
                World small = Shrinker.Shrink(_worldOf(seed), world => new Trial(world).Breaks(promise));
                report.AppendLine($"  seed {seed}: {new Trial(small)[promise].Breach}").AppendLine($"    {small}");
            }
        }

        return report.ToString();
    }

    private Trial TrialOf(int seed)
    {
        World world = _worldOf(seed);
        try
        {
            return new Trial(world);
        }
        catch (Exception thrown)
        {
            throw new InvalidOperationException($"Seed {seed} threw: {world}", thrown);
        }
    }

    private void Run(int seed)
    {
        Trial trial = TrialOf(seed);
        lock (_counting)
        {
            foreach ((Promise promise, Tally tally) in _tallies)
            {
                tally.Add(seed, trial[promise]);
            }
        }
    }
}
