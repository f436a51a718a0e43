using System.Buffers.Binary;

namespace FloodForecast.Forecasting.Basin;

/// <summary>
/// One regression tree, in the bytes that a model file keeps. It asks the same few questions of every case, and the
/// answers choose a leaf, which has a value for each output.
/// </summary>
/// <remarks>
/// In order, and little-endian: for each question the input's index (16 bits) and its threshold (a float); the value
/// of one unit (a float); and for each leaf and output a signed byte of those units.
/// </remarks>
internal readonly ref struct PackedTree(Span<byte> bytes, int outputs)
{
    public const int Questions = 4;
    public const int Leaves = 1 << Questions;

    private const int QuestionLength = sizeof(ushort) + sizeof(float);
    private const int UnitAt = Questions * QuestionLength;
    private const int LeavesAt = UnitAt + sizeof(float);

    private readonly Span<byte> _bytes = bytes;

    public float Unit => BinaryPrimitives.ReadSingleLittleEndian(_bytes[UnitAt..]);

    public static int Length(int outputs) => LeavesAt + (Leaves * outputs);

    public int InputOf(int question) => BinaryPrimitives.ReadUInt16LittleEndian(_bytes[(question * QuestionLength)..]);

    public float ThresholdOf(int question) =>
        BinaryPrimitives.ReadSingleLittleEndian(_bytes[((question * QuestionLength) + sizeof(ushort))..]);

    /// <summary>Each answer is one bit of the leaf's number, and is 1 for an input above the threshold.</summary>
    public int LeafOf(ReadOnlySpan<float> inputs)
    {
        int leaf = 0;
        for (int question = 0; question < Questions; question++)
        {
            leaf = (2 * leaf) + (inputs[InputOf(question)] > ThresholdOf(question) ? 1 : 0);
        }

        return leaf;
    }

    public float ValueAt(int leaf, int output) => Unit * (sbyte)_bytes[LeavesAt + (leaf * outputs) + output];

    public void AddValues(int leaf, Span<double> sums)
    {
        float unit = Unit;
        ReadOnlySpan<byte> values = _bytes.Slice(LeavesAt + (leaf * outputs), outputs);
        for (int output = 0; output < values.Length; output++)
        {
            sums[output] += unit * (sbyte)values[output];
        }
    }

    public void SetQuestion(int question, int input, float threshold)
    {
        Span<byte> own = _bytes[(question * QuestionLength)..];
        BinaryPrimitives.WriteUInt16LittleEndian(own, (ushort)input);
        BinaryPrimitives.WriteSingleLittleEndian(own[sizeof(ushort)..], threshold);
    }

    /// <param name="values">By leaf and then by output. They are rounded to the bytes that hold them.</param>
    public void SetValues(float[] values)
    {
        float unit = values.Max(Math.Abs) / sbyte.MaxValue;
        BinaryPrimitives.WriteSingleLittleEndian(_bytes[UnitAt..], unit);
        for (int i = 0; i < values.Length; i++)
        {
            _bytes[LeavesAt + i] = (byte)(sbyte)(unit > 0 ? MathF.Round(values[i] / unit) : 0);
        }
    }
}
