using System.Globalization;
using System.Text;

namespace FloodForecast.Formats.Tests.History.RoundTrips;

/// <summary>How one random author writes times, numbers, units and gaps, whatever the layout.</summary>
internal sealed class Habits
{
    private static readonly Unit[] Units =
    [
        new("m", 1),
        new("cm", 0.01),
        new("mm", 0.001),
        new("cmH2O", 0.01),
        new("ft", 0.3048),
    ];

    private static readonly Zone[] Zones =
    [
        new("UTC", 0),
        new("UTC+1", 1),
        new("GMT-05:00", -5),
        new("Etc/GMT+5", -5),
        new("Asia/Tokyo", 9),
    ];

    private static readonly Language[] Languages =
    [
        new(65001, "Alder Bridge", "Birch Weir"),
        new(1200, "Alder Bridge", "Birch Weir"),
        new(1252, "Erlenbrücke", "Große Mühle"),
        new(1251, "Верхний мост", "Старая плотина"),
        new(932, "やまと川の上流", "みどり橋の下流"),
        new(936, "长江上游水文站", "黄河大桥水文站"),
        new(949, "한강대교 수위", "낙동강 하류 수위"),
    ];

    private readonly Random _random;
    private readonly string _date;
    private readonly string _gap;
    private readonly char _decimalMark;

    public Habits(Random random)
    {
        _random = random;
        _date = OneOf("yyyy-MM-dd", "yyyy/MM/dd", "dd.MM.yyyy", "dd/MM/yyyy", "MM/dd/yyyy");
        _gap = OneOf("", "NaN", "-9999", "---", "unavailable", "999999999");
        Separator = OneOf(',', ';', '\t');
        _decimalMark = Separator == ',' ? '.' : OneOf('.', ',');
        Length = OneOf(Units);
        Clock = OneOf(Zones);
        Words = OneOf(Languages);
    }

    public char Separator { get; }

    public Unit Length { get; }

    public Zone Clock { get; }

    public Language Words { get; }

    public T OneOf<T>(params T[] choices) => choices[_random.Next(choices.Length)];

    public bool Perhaps() => OneOf(true, false);

    public string Date(Instant time) => Local(time, _date);

    public string DateAndClock(Instant time) => Local(time, $"{_date} HH:mm");

    public string Local(Instant time, string pattern) =>
        time.WithOffset(Offset.FromHours(Clock.Hours))
            .ToDateTimeOffset()
            .ToString(pattern, CultureInfo.InvariantCulture);

    public string WithOffset(Instant time) => Local(time, "yyyy-MM-ddTHH:mm:sszzz");

    /// <summary>The value in the author's unit, as a program would write it.</summary>
    public string Number(double metres) => (metres / Length.Metres).ToString("0.0####", CultureInfo.InvariantCulture);

    public string Cell(InventedGauge.Entry entry) =>
        entry.State == InventedGauge.State.Missing ? _gap : Number(entry.Metres).Replace('.', _decimalMark);

    public byte[] Save(IEnumerable<string[]> rows)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(Words.CodePage)
            ?? Encoding.GetEncoding(Words.CodePage);
        string lineEnd = OneOf("\n", "\r\n");
        string text = string.Concat(rows.Select(row => string.Join(Separator, row) + lineEnd));
        return [.. encoding.GetPreamble(), .. encoding.GetBytes(text)];
    }

    public sealed record Unit(string Name, double Metres);

    public sealed record Zone(string Name, int Hours);

    /// <summary>An encoding, and two gauges' names that need it.</summary>
    public sealed record Language(int CodePage, string FirstName, string SecondName);
}
