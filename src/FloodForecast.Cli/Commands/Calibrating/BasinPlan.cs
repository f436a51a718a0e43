using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Calibration;
using FloodForecast.Forecasting.Calibration.Networks;
using FloodForecast.Formats.Text;

namespace FloodForecast.Cli.Commands.Calibrating;

/// <summary>
/// Decides what each gauge is forecast from. A <c>--link</c> comes first. Then comes the configuration, whose gauges
/// keep their places among each other. The records decide the rest.
/// </summary>
internal sealed class BasinPlan
{
    private const string NoOutlet = "none";

    private readonly BasinRecords _records;
    private readonly CalibrationTarget _target;
    private readonly Dictionary<string, string?> _links = [];
    private readonly HashSet<string> _placed;
    private readonly List<string> _notes = [];

    /// <param name="links">Each is <c>GAUGE=OUTLET</c> or <c>GAUGE=none</c>.</param>
    /// <exception cref="InputException">A link is malformed, names no gauge, or makes a circle.</exception>
    public BasinPlan(BasinRecords records, CalibrationTarget target, IEnumerable<string> links)
    {
        _records = records;
        _target = target;
        _placed = [.. target.Gauges.Select(gauge => gauge.Id)];
        foreach (string link in links)
        {
            AddLink(link);
        }

        var corrections = new Corrections { Outlets = SettledOutlets(), Placed = _placed };
        corrections.Given();
        Map = new BasinSurvey(records.Rivers, records.Rain, corrections).ToMap();
        CheckLinksAreUsable();
        Requests = [.. Map.Gauges.Select(RequestFor).OfType<CalibrationRequest>()];
    }

    public BasinMap Map { get; }

    /// <summary>One for each gauge that has something to be forecast from.</summary>
    public IReadOnlyList<CalibrationRequest> Requests { get; }

    /// <summary>Sentences on what was found and could not be used.</summary>
    public IReadOnlyList<string> Notes => _notes;

    /// <summary>A link is known to be unwanted only if both of its gauges are in the configuration.</summary>
    public IEnumerable<Gauge> GaugesToRemember =>
        _links.Count > 0 ? Map.Gauges.Select(gauge => _records.RiverOf(gauge.Id)!.Gauge) : [];

    /// <summary>Whether a <c>--link</c> takes one of a configured reach's upstream gauges away from it.</summary>
    public bool Contradicts(Reach reach) => reach.Upstream.Any(gauge => IsLinkedAway(gauge.Id, reach.Downstream.Id));

    private bool IsLinkedAway(string gauge, string outlet) => _links.TryGetValue(gauge, out string? to) && to != outlet;

    private void AddLink(string link)
    {
        string[] ends = link.Split('=', StringSplitOptions.TrimEntries);
        if (ends.Length != 2)
        {
            throw new InputException($"--link {link.Quoted()} must be GAUGE=OUTLET, or GAUGE={NoOutlet}.");
        }

        bool hasOutlet = ends[1] != NoOutlet || _records.RiverOf(NoOutlet) is not null;
        if (!_links.TryAdd(RiverNamed(ends[0]), hasOutlet ? RiverNamed(ends[1]) : null))
        {
            throw new InputException($"--link names {ends[0].Quoted()} twice, and a gauge flows into only one other.");
        }
    }

    private string RiverNamed(string name)
    {
        Gauge[] gauges = [.. _records.Rivers.Select(record => record.Gauge)];
        if (Array.Find(gauges, gauge => gauge.Id == name || gauge.Series == name) is { } named)
        {
            return named.Id;
        }

        string choices = Suggestion.OrChoices(name, gauges.Select(gauge => gauge.Id));
        throw new InputException($"--link names {name.Quoted()}, which is no river gauge in the files.{choices}");
    }

    private Dictionary<string, string?> SettledOutlets()
    {
        Dictionary<string, string?> outlets = new(_links);
        foreach (Reach reach in _target.Reaches)
        {
            foreach (Gauge gauge in reach.Upstream)
            {
                outlets.TryAdd(gauge.Id, reach.Downstream.Id);
            }
        }

        return outlets;
    }

    private void CheckLinksAreUsable()
    {
        foreach (
            string id in _links
                .Where(link => link.Value is not null)
                .SelectMany(link => new[] { link.Key, link.Value! })
        )
        {
            if (Map.LeftOut.TryGetValue(id, out string? reason))
            {
                throw new InputException($"--link names {id.Quoted()}, which cannot be used, since {reason}.");
            }
        }
    }

    private CalibrationRequest? RequestFor(MappedGauge gauge)
    {
        Reach? before = _target.ReachTo(gauge.Id);
        if (before is not null && WhyLeftAlone(before) is { } reason)
        {
            _notes.Add($"The reach {before.Id} stays as it is, since {reason}.");
            return null;
        }

        string[] upstream = UpstreamOf(gauge, before);
        bool isRelinked = !upstream.SequenceEqual(IdsOf(before?.Upstream));
        bool MayAdd(string input) => isRelinked || !_placed.Contains(gauge.Id) || !_placed.Contains(input);

        string[] foundBelow = gauge.Below is null ? [] : [gauge.Below];
        string[] below =
        [
            .. IdsOf(before?.Below).Union(foundBelow.Where(MayAdd)).Except(upstream).Take(Reach.MostBelow),
        ];
        string[] rain = [.. IdsOf(before?.Rain).Union(gauge.Rain.Where(MayAdd)).Take(Reach.MostRainGauges)];
        bool hasLostItsInputs = before is null || isRelinked;
        if (upstream.Length + below.Length + rain.Length == 0 && hasLostItsInputs)
        {
            return null;
        }

        IEnumerable<string> rivers = [.. upstream, .. below, gauge.Id];
        return new CalibrationRequest(before?.Id ?? gauge.Id, [.. rivers.Select(id => _records.RiverOf(id)!)])
        {
            BelowCount = below.Length,
            Rain = [.. rain.Select(id => _records.RainOf(id)!)],
            KeepsUpstream = true,
        };
    }

    private static IEnumerable<string> IdsOf(IEnumerable<Gauge>? gauges) => gauges?.Select(gauge => gauge.Id) ?? [];

    private string? WhyLeftAlone(Reach reach)
    {
        if (reach.Channel is not null)
        {
            return "it runs on a survey";
        }

        bool IsLacking(Gauge gauge) => _records.RiverOf(gauge.Id) is null && _records.RainOf(gauge.Id) is null;
        return reach.Inputs.Concat(reach.Rain).FirstOrDefault(IsLacking) is { } lacking
            ? $"the files have no record of {lacking.Id}"
            : null;
    }

    /// <summary>Those that a person chose come first, and then those that bring most water.</summary>
    private string[] UpstreamOf(MappedGauge gauge, Reach? before)
    {
        IEnumerable<string> configured = IdsOf(before?.Upstream).Where(id => !IsLinkedAway(id, gauge.Id));
        IEnumerable<MappedGauge> found = Map.Above(gauge.Id).OrderBy(above => above.Outlet!.Chance is not null);
        string[] all = [.. configured.Union(found.Select(above => above.Id))];
        foreach (string extra in all.Skip(Reach.MostBranches))
        {
            _notes.Add(
                $"{extra} is not used for {gauge.Id}, since a reach takes {Reach.MostBranches} upstream gauges."
            );
        }

        return [.. all.Take(Reach.MostBranches)];
    }
}
