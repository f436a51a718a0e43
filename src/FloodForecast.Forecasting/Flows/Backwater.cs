using FloodForecast.Forecasting.Basin;
using FloodForecast.Forecasting.State;

namespace FloodForecast.Forecasting.Flows;

/// <summary>Follows one gauge below, less its tide, to its share of the downstream height.</summary>
internal sealed class Backwater(Reach reach, BackwaterModel model, GaugeFeed feed)
{
    /// <summary>How many running means of the gauge's height it keeps.</summary>
    public const int Means = 4;

    /// <summary>The first mean is the height a step ago.</summary>
    private static readonly double[] MeanHours = [0, 2, 6, 24];

    private readonly double _followed = BackwaterModel.ShareFollowed(reach.Step.TotalHours, model.LagHours);
    private readonly double[] _meanRates =
    [
        .. MeanHours.Select(hours => BackwaterModel.ShareFollowed(reach.Step.TotalHours, hours)),
    ];

    private readonly double[] _means = [.. MeanHours.Select(_ => model.Median)];
    private double _height = model.Median;

    /// <summary>The height that the downstream gauge feels, which lags behind the gauge's own.</summary>
    private double _felt = model.Median;

    public GaugeFeed Feed => feed;

    public BackwaterModel Model => model;

    /// <summary>The gauge's height less its tide at the last step, m. It is held through a silence.</summary>
    public double Height => _height;

    /// <summary>What it adds to the downstream height at the last step, m.</summary>
    public double Share => ShareOf(_felt);

    public void Advance(long step, bool restarts)
    {
        long time = step * reach.Grid.Milliseconds;
        for (int i = 0; i < Means; i++)
        {
            _means[i] += _meanRates[i] * (_height - _means[i]);
        }

        _height = feed.TideFreeHeightAt(time) ?? _height;
        _felt += _followed * (_height - _felt);
        if (restarts || feed.ResumesIn(time - reach.Grid.Milliseconds, time))
        {
            _felt = _height;
            Array.Fill(_means, _height);
        }
    }

    /// <summary>Adds a multiple of its share at each lead, with the present at 0.</summary>
    /// <param name="heights">The gauge's, less its tide, by lead. Empty to hold the last.</param>
    public void AddFuture(ReadOnlySpan<double> heights, Span<double> routed, int times = 1)
    {
        double felt = _felt;
        routed[0] += times * Share;
        for (int lead = 1; lead < routed.Length; lead++)
        {
            felt += _followed * ((heights.IsEmpty ? _height : heights[lead]) - felt);
            routed[lead] += times * ShareOf(felt);
        }
    }

    /// <summary>Writes how far the gauge is above each of its means, as a change of the downstream height, m.</summary>
    public void FillDepartures(Span<double> departures)
    {
        for (int i = 0; i < Means; i++)
        {
            departures[i] = ShareOf(_height) - ShareOf(_means[i]);
        }
    }

    public void Transfer(StateCodec codec)
    {
        codec.Transfer(ref _height);
        codec.Transfer(ref _felt);
        codec.Transfer(_means);
    }

    private double ShareOf(double height) => model.Downstream.Extended(height);
}
