using System.Buffers;
using System.Text;

namespace FloodForecast.Formats.Text;

/// <summary>
/// UTF-8 with some stray bytes, as when a line was added in another editor. Those are read as Latin-1.
/// </summary>
internal static class DamagedUtf8
{
    private const double LikelyCharacterCost = 4;
    private const double StrayByteCost = 10;

    public static Encoding Encoding { get; } =
        Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, new Latin1Fallback());

    /// <summary>Says how unlikely some bytes are as such text, on the scale of <see cref="WritingSystem"/>.</summary>
    public static double CostOf(ReadOnlySpan<byte> word)
    {
        double cost = 0;
        while (!word.IsEmpty)
        {
            bool isSound = Rune.DecodeFromUtf8(word, out Rune character, out int length) == OperationStatus.Done;
            cost += isSound ? CostOf(character) : StrayByteCost * length;
            word = word[length..];
        }

        return cost;
    }

    /// <summary>Text in another encoding passes for UTF-8 here and there, mostly as rare characters.</summary>
    private static double CostOf(Rune character) =>
        character.Value switch
        {
            < 0x80 => WritingSystem.PlainCost,
            (>= 0xA0 and < 0x180) or (>= 0x410 and < 0x460) => LikelyCharacterCost,
            (>= 0x386 and < 0x3CF) or >= 0x800 => 2 * LikelyCharacterCost,
            _ => WritingSystem.NonsenseCost,
        };

    private sealed class Latin1Fallback : DecoderFallback
    {
        /// <summary>A broken character of UTF-8 has at most this many bytes.</summary>
        public override int MaxCharCount => 3;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new Latin1Buffer();
    }

    private sealed class Latin1Buffer : DecoderFallbackBuffer
    {
        private byte[] _bytes = [];
        private int _next;

        public override int Remaining => _bytes.Length - _next;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            _bytes = bytesUnknown;
            _next = 0;
            return true;
        }

        public override char GetNextChar() => Remaining > 0 ? (char)_bytes[_next++] : '\0';

        public override bool MovePrevious()
        {
            if (_next == 0)
            {
                return false;
            }

            _next--;
            return true;
        }
    }
}
