using System.CommandLine;
using FloodForecast.Cli.Inputs;
using FloodForecast.Forecasting;
using FloodForecast.Formats.Text;

namespace FloodForecast.Cli.Commands.Starting;

/// <summary>The flags that state which gauge is upstream of which, where the records should not decide.</summary>
internal sealed class OrderInput
{
    private const string NoOutlet = "none";

    private readonly Option<string?> _downstream = Flags.Text(
        "--downstream",
        "GAUGE",
        "The lowest gauge, as a station or a series. By default the records decide."
    );
    private readonly Option<string[]> _upstream = Flags.List(
        "--upstream",
        "GAUGE",
        "A gauge that flows into that one. It may be repeated."
    );
    private readonly Option<string[]> _links = Flags.List(
        "--link",
        "GAUGE=OUTLET",
        "Settle which gauge one flows into, or none. It may be repeated."
    );

    public IEnumerable<Symbol> Symbols => [_downstream, _upstream, _links];

    /// <summary>What the flags state, each as <c>GAUGE=OUTLET</c> with the gauges' ids.</summary>
    /// <param name="rivers">Every gauge but those of rain.</param>
    /// <exception cref="InputException">A flag names no gauge, or leaves the order open.</exception>
    public string[] Links(ParseResult parsed, IReadOnlyList<NamedGauge> rivers)
    {
        string[] upstream = [.. (parsed.GetValue(_upstream) ?? []).Select(name => IdOf(name, _upstream, rivers))];
        string? downstream = parsed.GetValue(_downstream) is { } lowest ? IdOf(lowest, _downstream, rivers) : null;
        IEnumerable<string> links = (parsed.GetValue(_links) ?? []).Select(link => WithIds(link, rivers));
        return [.. LinksBetween(upstream, downstream, [.. rivers.Select(river => river.Id)]), .. links];
    }

    private static IEnumerable<string> LinksBetween(string[] upstream, string? downstream, string[] all)
    {
        if (upstream.Length > 0)
        {
            downstream ??= OnlyOther(all, upstream) ?? throw new InputException("--upstream needs --downstream.");
        }

        if (downstream is null)
        {
            return [];
        }

        if (upstream.Contains(downstream))
        {
            throw new InputException($"{downstream.Quoted()} cannot be both --upstream and --downstream.");
        }

        if (upstream.Length == 0 && OnlyOther(all, [downstream]) is { } other)
        {
            upstream = [other];
        }

        return [.. upstream.Distinct().Select(gauge => $"{gauge}={downstream}"), $"{downstream}={NoOutlet}"];
    }

    private static string? OnlyOther(string[] all, string[] named) =>
        all.Except(named).ToArray() is [var other] ? other : null;

    private static string IdOf(string name, Option flag, IReadOnlyList<NamedGauge> rivers)
    {
        NamedGauge[] fitting = [.. rivers.Where(river => river.IsCalled(name))];
        if (fitting is [var only])
        {
            return only.Id;
        }

        string problem = fitting.Length == 0 ? "is none of the river gauges" : "fits several gauges";
        string choices = Suggestion.OrChoices(name, rivers.Select(river => river.Id));
        throw new InputException($"{flag.Name} names {name.Quoted()}, which {problem}.{choices}");
    }

    /// <summary>A malformed link is left for the calibration to refuse.</summary>
    private string WithIds(string link, IReadOnlyList<NamedGauge> rivers)
    {
        if (link.Split('=', StringSplitOptions.TrimEntries) is not [var gauge, var outlet])
        {
            return link;
        }

        return $"{IdOf(gauge, _links, rivers)}={(outlet == NoOutlet ? outlet : IdOf(outlet, _links, rivers))}";
    }
}

/// <summary>A gauge's id, with the other names by which a flag may call it.</summary>
internal sealed record NamedGauge(string Id, IReadOnlyList<string?> OtherNames)
{
    public bool IsCalled(string name) => OtherNames.Append(Id).Contains(name, StringComparer.OrdinalIgnoreCase);
}
