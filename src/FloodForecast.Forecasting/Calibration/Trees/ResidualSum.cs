using System.Numerics;

namespace FloodForecast.Forecasting.Calibration.Trees;

/// <summary>
/// The weight of some cases, and the sum of their weighted residuals at each output. Its arithmetic is lane by lane, so
/// every processor gives the same result.
/// </summary>
internal struct ResidualSum
{
    public const int MostOutputs = 3 * Lanes;

    public float Weight;

    private const int Lanes = 4;

    private Vector4 _first;
    private Vector4 _second;
    private Vector4 _third;

    /// <param name="weighted">The <see cref="MostOutputs"/> residuals, each times the weight.</param>
    public ResidualSum(float weight, ReadOnlySpan<float> weighted)
    {
        Weight = weight;
        _first = new Vector4(weighted);
        _second = new Vector4(weighted[Lanes..]);
        _third = new Vector4(weighted[(2 * Lanes)..]);
    }

    public readonly float this[int output] =>
        (output / Lanes) switch
        {
            0 => _first[output],
            1 => _second[output - Lanes],
            _ => _third[output - (2 * Lanes)],
        };

    /// <param name="factor">What to multiply the other's residuals and weight by.</param>
    public void Add(in ResidualSum other, float factor)
    {
        Weight += other.Weight * factor;
        _first += other._first * factor;
        _second += other._second * factor;
        _third += other._third * factor;
    }

    public void Add(in ResidualSum other)
    {
        Weight += other.Weight;
        _first += other._first;
        _second += other._second;
        _third += other._third;
    }

    /// <summary>How much squared error one value for all these cases would remove.</summary>
    /// <param name="priorWeight">That value is pulled toward zero as by cases of this weight.</param>
    public readonly float Gain(float priorWeight)
    {
        Vector4 squares = (_first * _first) + (_second * _second) + (_third * _third);
        return (squares.X + squares.Y + squares.Z + squares.W) / (Weight + priorWeight);
    }
}
