using System.Globalization;
using FloodForecast.Formats.History.Agencies;
using FloodForecast.Formats.History.Dialects;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Loggers;

/// <summary>InfluxDB's line protocol. Each field of each measurement is a series, for each set of tags.</summary>
internal sealed class LineProtocolFormat : IHistoryFormat
{
    private const string Format = "InfluxDB line protocol";

    /// <summary>So many lines may be comments, before the first point.</summary>
    private const int HeadLines = 1000;

    /// <summary>The tags are part of each field's name, so longer ones could fill the memory.</summary>
    private const int LongestTags = 1000;

    /// <summary>A recent time in too fine a unit falls before this, and seldom on a whole minute.</summary>
    private static readonly Instant EndOfMisreadTimes = Instant.FromUtc(1970, 2, 1, 0, 0);

    /// <summary>A table's title such as "Gauge zero=1.5" has a point's form, so the next line is tried too.</summary>
    public bool Recognises(HistorySource file)
    {
        if (!file.Head.Contains('=', StringComparison.Ordinal))
        {
            return false;
        }

        IEnumerable<string> lines = file.Lines().Take(HeadLines).Where(HoldsPoint).Take(2);
        LineProtocolPoint?[] first = [.. lines.Select(LineProtocol.TryParse)];
        return first is [not null] or [not null, not null] or [{ Timestamp: not null }, _];
    }

    public Table Read(HistorySource file)
    {
        long unit = FinestUnit(file);
        var all = new SeriesSet(file);
        ReadPoints(file, (point, line) => Add(point, TimeOf(point, unit), line, all));
        return all.Build(Format);
    }

    /// <summary>An export begins with the statement that makes its database.</summary>
    private static bool HoldsPoint(string line) =>
        !LineProtocol.IsBlank(line) && !line.StartsWith("CREATE DATABASE ", StringComparison.Ordinal);

    private static void ReadPoints(HistorySource file, Action<LineProtocolPoint, int> take) =>
        NumberedLines.Read(file, Format, (line, number) =>
        {
            if (HoldsPoint(line))
            {
                take(LineProtocol.Parse(line), number);
            }
        });

    /// <summary>A file has one precision. Its largest timestamp shows it, as one near 1970 cannot.</summary>
    private static long FinestUnit(HistorySource file)
    {
        long unit = LineProtocolPoint.NanosecondsPerCount(0);
        ReadPoints(file, (point, _) =>
            unit = Math.Min(unit, LineProtocolPoint.NanosecondsPerCount(point.Timestamp ?? 0))
        );
        return unit;
    }

    private static Instant TimeOf(LineProtocolPoint point, long unit)
    {
        long count = point.Timestamp ?? throw new FormatException("the point has no timestamp");
        Instant time = LineProtocolPoint.TimeOf(count, unit);
        bool isInOtherUnit =
            count > 0
            && time < EndOfMisreadTimes
            && time.InUtc().TimeOfDay.NanosecondOfDay % NodaConstants.NanosecondsPerMinute != 0;
        return isInOtherUnit
            ? throw new FormatException($"{count} is not in the precision of the other timestamps")
            : time;
    }

    private static bool IsUnit(string key) => key is "unit" or "units" or "unit_of_measurement";

    private static void Add(LineProtocolPoint point, Instant time, int line, SeriesSet all)
    {
        KeyValuePair<string, string>[] members = [.. point.Tags, .. point.Fields];
        bool isRejected = members.Any(member => Condemns(member, all));
        string? unit = members.FirstOrDefault(member => IsUnit(member.Key)).Value;
        KeyValuePair<string, string>[] fields = [.. point.Fields.Where(IsData)];
        SeriesLabel source = SourceOf(point);
        foreach ((string field, string value) in fields)
        {
            if (!double.TryParse(value, CultureInfo.InvariantCulture, out _))
            {
                all.Remark("left out fields that are not numbers", field);
                continue;
            }

            bool hasUnit = field == "value" || fields.Length == 1 || FitsName(unit, field);
            ClockedSeries series = SeriesOf(source with { Unit = hasUnit ? unit : null }, field, all);
            series.Add(new Timestamp(time.InUtc().LocalDateTime, Offset.Zero), value, line, isRejected);
        }
    }

    /// <summary>Names a point by its tags and its measurement. Its description tells it from any other.</summary>
    private static SeriesLabel SourceOf(LineProtocolPoint point)
    {
        KeyValuePair<string, string>[] tags =
        [
            .. point.Tags.Where(IsData).OrderBy(tag => tag.Key, StringComparer.Ordinal),
        ];
        string description = string.Join(' ', [point.Measurement, .. tags.Select(tag => $"{tag.Key}={tag.Value}")]);
        if (description.Length > LongestTags)
        {
            throw new FormatException($"the point's tags have over {LongestTags} characters");
        }

        string name = SeriesSet.NameOf([.. tags.Select(tag => tag.Value), point.Measurement]);
        return new SeriesLabel(name, Unit: null, description);
    }

    private static ClockedSeries SeriesOf(SeriesLabel source, string field, SeriesSet all)
    {
        string key = $"{source.Description}\n{field}\n{source.Unit}";
        string name = field == "value" ? source.Name : $"{source.Name}_{field}";
        return all.Find(key) ?? all.Start(key, source with { Name = name });
    }

    private static bool IsData(KeyValuePair<string, string> member) => !IsUnit(member.Key) && !IsQuality(member.Key);

    /// <summary>Of several fields, a point's unit is that of the one whose name fits it.</summary>
    private static bool FitsName(string? unit, string field)
    {
        if (unit is null || SeriesNames.UnitIn(field) is not null)
        {
            return false;
        }

        return Units.Discharge.ContainsKey(unit)
            ? SeriesNames.IsDischarge(field, unit: null)
            : SeriesNames.IsStage(field) || SeriesNames.IsRain(field, unit);
    }

    private static bool IsQuality(string key) => key == "usable" || QualityCodes.IsHeading(key);

    /// <summary>FloodForecast's own points say whether they are usable with a 1 or a 0.</summary>
    private static bool Condemns(KeyValuePair<string, string> member, SeriesSet all) =>
        member.Key == "usable" ? member.Value is "0" or "false" : IsQuality(member.Key) && all.IsBad(member.Value);
}
