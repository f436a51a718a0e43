using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.Calibration.Tides;
using FloodForecast.Forecasting.Readings;

namespace FloodForecast.Forecasting.Calibration;

/// <summary>
/// Fits all that comes up the river: the tide at each gauge that has one, and the backwater of each gauge below. What
/// is left of the records is for the routing and the rain to explain.
/// </summary>
internal sealed class WaterBelowFit
{
    private readonly CalibrationRequest _request;
    private readonly Action<string> _report;
    private readonly GaugeTide?[] _tides;
    private readonly List<BackwaterModel> _backwaters = [];

    /// <param name="heights">The record of each of the request's gauges.</param>
    /// <exception cref="InputException">A gauge below hardly ever reported with the downstream one.</exception>
    public WaterBelowFit(CalibrationRequest request, Reading[][] heights, Action<string> report)
    {
        _request = request;
        _report = report;
        TideSearch?[] found = [.. heights.AsParallel().AsOrdered().Select(TideSearch.In)];
        _tides = [.. found.Select(search => search?.Tide)];
        HeightsLeft = [.. heights];

        for (int input = 0; input < heights.Length - 1; input++)
        {
            RemoveDampedTide(input);
        }

        RemoveBackwaters();
        RemoveDampedTide(heights.Length - 1);
        Describe(found);
    }

    /// <summary>Each gauge's tide, or null where it has none.</summary>
    public IReadOnlyList<GaugeTide?> Tides => _tides;

    /// <summary>Each gauge's record less its tide. The downstream one is less the backwater too.</summary>
    public Reading[][] HeightsLeft { get; }

    /// <summary>A model that was fitted to <see cref="HeightsLeft"/>, with what was taken out of them put in.</summary>
    public ReachModel AddTo(ReachModel model) =>
        model with
        {
            Tide = _tides[^1],
            Backwaters = _backwaters,
            Branches = [.. model.Branches.Select((branch, i) => branch with { Tide = _tides[i] })],
        };

    private static Reading[] Without(GaugeTide? tide, Reading[] heights) =>
        tide is null ? heights : new TideLevels(tide).RemoveFrom(heights);

    private void RemoveDampedTide(int gauge)
    {
        if (_tides[gauge] is { } undamped)
        {
            _tides[gauge] = DampingFit.Run(undamped, HeightsLeft[gauge]);
            HeightsLeft[gauge] = Without(_tides[gauge], HeightsLeft[gauge]);
        }
    }

    /// <summary>
    /// They go before the downstream gauge's damping, since a surge lifts it as a flood does and damps nothing.
    /// </summary>
    private void RemoveBackwaters()
    {
        int upstreamCount = _request.Upstream.Count;
        foreach ((int index, Gauge gauge) in _request.Below.Index())
        {
            int input = upstreamCount + index;
            Reading[] below = HeightsLeft[input];
            var fit = new BackwaterFit(below, Without(_tides[^1], HeightsLeft[^1]), HeightsLeft[..upstreamCount]);
            BackwaterModel model = fit.Run() ?? throw SeldomTogether(gauge);
            _backwaters.Add(model with { Tide = _tides[input] });
            HeightsLeft[^1] = BackwaterFit.RemoveFrom(HeightsLeft[^1], model, below);
        }
    }

    private InputException SeldomTogether(Gauge below) =>
        new(
            $"the record is too short: {below.Id.Quoted()} and {_request.Downstream.Id.Quoted()} "
                + "reported together for less than two days."
        );

    private void Describe(TideSearch?[] found)
    {
        foreach ((int index, GaugeRecord record) in _request.Records.Index())
        {
            if (found[index] is { } search)
            {
                TideWords.Describe(record.Gauge, search with { Tide = _tides[index]! }).ForEach(_report);
            }
        }

        foreach ((Gauge gauge, BackwaterModel model) in _request.Below.Zip(_backwaters))
        {
            _report(TideWords.Describe(gauge, model, _request.Downstream));
        }
    }
}
