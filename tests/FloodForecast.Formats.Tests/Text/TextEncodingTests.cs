using System.Text;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Tests.Text;

public sealed class TextEncodingTests
{
    [Theory]
    [InlineData("windows-1251", "Дата;Уровень, см")]
    [InlineData("windows-1251", "time,Обь")]
    [InlineData("koi8-r", "Дата;Уровень воды")]
    [InlineData("gbk", "时间,水位(m)")]
    [InlineData("big5", "時間,水位(公尺)")]
    [InlineData("shift-jis", "日付,時刻,水位")]
    [InlineData("euc-jp", "日付,時刻,データ")]
    [InlineData("cp949", "일시,수위(m)")]
    [InlineData("cp1250", "Czas;Przepływ;Głębokość")]
    [InlineData("cp1252", "Zeit;Größe [m³/s];T [°C]")]
    [InlineData("cp1252", "time,Genève,Tromsø,Logroño")]
    [InlineData("cp1252", "Data;Estação;Vazão")]
    [InlineData("cp1252", "time,Þjórsá")]
    [InlineData("cp1252", "tid,Å")]
    [InlineData("cp1252", "aika,Ääneskoski")]
    [InlineData("cp1252", "time,µS/cm")]
    public void AFewHeadingsShowTheirEncoding(string name, string text) =>
        Assert.Equal(text, Decoded(TextEncoding.Named(name).GetBytes(text)));

    [Fact]
    public void TheWholeFileIsJudged()
    {
        string text = string.Concat(Enumerable.Repeat("2024-03-14,1.25\n", 100_000)) + "Уровень воды";

        Assert.Equal(text, Decoded(TextEncoding.Named("cp1251").GetBytes(text)));
    }

    [Fact]
    public void CharactersThatStraddleBlocksAreStillUtf8()
    {
        using var bytes = new MemoryStream(Encoding.UTF8.GetBytes(new string('水', 50_000)));

        Assert.Same(Encoding.UTF8, TextEncoding.Detect(bytes, "a"));
    }

    [Theory]
    [InlineData("Köln")]
    [InlineData("\uFEFFKöln")]
    [InlineData("Обь")]
    [InlineData("水位")]
    public void OneStrayByteDoesNotSpoilUtf8(string name) =>
        Assert.Equal(
            $"{name.TrimStart('\uFEFF')},°C",
            Decoded([.. Encoding.UTF8.GetBytes($"{name},"), 0xB0, (byte)'C'])
        );

    [Fact]
    public void AnUnknownNameIsRefused() => Assert.Throws<FormatException>(() => TextEncoding.Named("klingon"));

    private static string Decoded(byte[] bytes)
    {
        using var stream = new MemoryStream(bytes);
        using var reader = new StreamReader(stream, TextEncoding.Detect(stream, "a"));
        return reader.ReadToEnd();
    }
}
