using System.Buffers.Binary;

namespace FloodForecast.Formats.History.Files;

/// <summary>The checks by which an archive shows that it is whole, and which the library does not make.</summary>
internal static class Checksums
{
    private const uint Polynomial = 0xEDB88320;
    private const int GzipTrailerBytes = 8;

    private static readonly uint[] Remainders = [.. Enumerable.Range(0, 256).Select(value => RemainderOf((uint)value))];

    public static uint Crc32(ReadOnlySpan<byte> bytes)
    {
        uint sum = uint.MaxValue;
        foreach (byte value in bytes)
        {
            sum = Remainders[(byte)(sum ^ value)] ^ (sum >> 8);
        }

        return ~sum;
    }

    /// <summary>
    /// Whether a gzip file ends with the checksum and the length of the last part that it unpacked to.
    /// </summary>
    public static bool EndsGzip(Stream file, ReadOnlySpan<byte> unpacked)
    {
        Span<byte> trailer = stackalloc byte[GzipTrailerBytes];
        file.Position = Math.Max(0, file.Length - GzipTrailerBytes);
        file.ReadExactly(trailer);
        uint length = BinaryPrimitives.ReadUInt32LittleEndian(trailer[sizeof(uint)..]);
        bool isZeroPadding = length == 0 && !unpacked.IsEmpty;
        return !isZeroPadding
            && length <= unpacked.Length
            && Crc32(unpacked[^(int)length..]) == BinaryPrimitives.ReadUInt32LittleEndian(trailer);
    }

    private static uint RemainderOf(uint value)
    {
        for (int bit = 0; bit < 8; bit++)
        {
            value = (value >> 1) ^ ((value & 1) * Polynomial);
        }

        return value;
    }
}
