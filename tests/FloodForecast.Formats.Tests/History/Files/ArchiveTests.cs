using System.IO.Compression;
using System.Text;
using FloodForecast.Formats.History;
using FloodForecast.Formats.History.Files;

namespace FloodForecast.Formats.Tests.History.Files;

public sealed class ArchiveTests : HistoryTest
{
    private static readonly byte[] Stages = "time,alder_m\n2020-03-01T23:45Z,1.5\n2020-03-02T00:00Z,2.25\n"u8.ToArray();

    [Fact]
    public void An_archive_within_an_archive_is_read_and_what_is_left_is_named()
    {
        Table table = ReadBytes(Zip(Gzip(Stages), "%PDF-1.7"u8.ToArray(), Zip(Zip(Stages))));

        AssertSeries(Assert.Single(table.Series), "alder_m", 1.5, 2.25);
        Assert.Contains("a/1 is a PDF document", Notes[0]);
        Assert.Contains("a/2/0 is an archive within two others", Notes[1]);
    }

    [Fact]
    public void An_archive_that_is_cut_short_anywhere_is_refused()
    {
        foreach (byte[] whole in new[] { Gzip(Stages), Zip(Stages) })
        {
            for (int length = 4; length < whole.Length; length++)
            {
                Assert.Contains("damaged or cut short", Refusal(() => ReadBytes(whole[..length])));
            }
        }
    }

    [Fact]
    public void A_changed_digit_in_a_zip_is_found()
    {
        byte[] zip = Zip(Stages);
        zip[zip.AsSpan().IndexOf("2.25"u8)] = (byte)'9';

        Assert.Contains("damaged or cut short", Refusal(() => ReadBytes(zip)));
    }

    [Fact]
    public void Too_many_files_are_refused() =>
        Assert.Contains(
            "and 1000 files",
            Refusal(() => ReadBytes(Zip([.. Enumerable.Repeat(Array.Empty<byte>(), 1001)])))
        );

    [Theory]
    [InlineData("PAR1\u0015\u0004", "a Parquet file")]
    [InlineData("CDF\u0001\0", "a NetCDF file")]
    [InlineData("<!DOCTYPE html>\n<html><title>502 Bad Gateway</title>", "a web page titled '502 Bad Gateway'")]
    public void What_is_not_read_is_called_by_its_name(string start, string name) =>
        Assert.Contains(name, Refusal(() => ReadBytes(Encoding.Latin1.GetBytes(start))));

    private static byte[] Gzip(byte[] content)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionMode.Compress))
        {
            gzip.Write(content);
        }

        return packed.ToArray();
    }

    private static byte[] Zip(params byte[][] files)
    {
        using var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach ((int index, byte[] content) in files.Index())
            {
                using Stream entry = zip.CreateEntry($"{index}", CompressionLevel.NoCompression).Open();
                entry.Write(content);
            }
        }

        return packed.ToArray();
    }

    private Table ReadBytes(byte[] bytes) => HistoryFile.Read(bytes, "a", Options);
}
