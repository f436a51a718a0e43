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

    /// <summary>A recent time in too fine a unit falls before this, and seldom on a whole minute.</summary>
    private static readonly Instant EndOfMisreadTimes = Instant.FromUtc(1970, 2, 1, 0, 0);

    public bool Recognises(HistorySource file) =>
        file.Head.Contains('=', StringComparison.Ordinal)
        && file.Lines().Take(HeadLines).Where(HoldsPoint).Take(2).Select(LineProtocol.TryParse).ToArray()
            is [not null, ..] first
        && (first[0]?.Timestamp is not null || first is [_] or [_, not null]);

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
        string? unit = members.FirstOrDefault(member => IsUnit(member.Key)).Value;
        bool isRejected = members.Any(member => Condemns(member, all));
        KeyValuePair<string, string>[] tags =
        [
            .. point
                .Tags.Where(tag => !IsUnit(tag.Key) && !QualityCodes.IsHeading(tag.Key))
                .OrderBy(tag => tag.Key, StringComparer.Ordinal),
        ];
        KeyValuePair<string, string>[] fields =
        [
            .. point.Fields.Where(field => !IsUnit(field.Key) && !IsQuality(field.Key)),
        ];
        string source = string.Join(' ', [point.Measurement, .. tags.Select(tag => $"{tag.Key}={tag.Value}")]);
        string place = SeriesSet.NameOf([.. tags.Select(tag => tag.Value), point.Measurement]);
        foreach ((string field, string value) in fields)
        {
            if (!double.TryParse(value, CultureInfo.InvariantCulture, out _))
            {
                all.Remark("left out fields that are not numbers", field);
                continue;
            }

            bool isTheValue = field == "value";
            string? itsUnit = isTheValue || fields.Length == 1 || FitsName(unit, field) ? unit : null;
            string key = $"{source}\n{field}\n{itsUnit}";
            ClockedSeries series = all.Find(key)
                ?? all.Start(key, new SeriesLabel(isTheValue ? place : $"{place}_{field}", itsUnit, source));
            series.Add(new Timestamp(time.InUtc().LocalDateTime, Offset.Zero), value, line, isRejected);
        }
    }

    /// <summary>Of several fields, a point's unit is that of the one whose name fits it.</summary>
    private static bool FitsName(string? unit, string field) =>
        unit is not null
        && SeriesNames.UnitIn(field) is null
        && (
            Units.Length.ContainsKey(unit)
                ? SeriesNames.IsStage(field) || SeriesNames.IsRain(field, unit)
                : Units.Discharge.ContainsKey(unit) && SeriesNames.IsDischarge(field, null)
        );

    private static bool IsQuality(string key) => key == "usable" || QualityCodes.IsHeading(key);

    /// <summary>FloodForecast's own points say whether they are usable with a 1 or a 0.</summary>
    private static bool Condemns(KeyValuePair<string, string> member, SeriesSet all) =>
        member.Key == "usable" ? member.Value is "0" or "false" : IsQuality(member.Key) && all.IsBad(member.Value);
}
