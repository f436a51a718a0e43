using NodaTime.Text;

namespace FloodForecast.Forecasting;

/// <summary>How times and users' text are written in messages.</summary>
internal static class Wording
{
    public static string Iso(this Instant time) => InstantPattern.ExtendedIso.Format(time);

    /// <summary>The two largest units, as a configuration takes them: <c>45m</c>, <c>6h30m</c>, <c>3d</c>.</summary>
    public static string Brief(this Duration span)
    {
        static string Pair(long large, string largeUnit, long small, string smallUnit) =>
            small == 0 ? $"{large}{largeUnit}" : $"{large}{largeUnit}{small}{smallUnit}";

        long seconds = (long)Math.Round(span.TotalSeconds);
        return seconds switch
        {
            < 60 => $"{seconds}s",
            < 600 => Pair(seconds / 60, "m", seconds % 60, "s"),
            < 3600 => $"{seconds / 60}m",
            <= 4 * 86400 => Pair(seconds / 3600, "h", seconds % 3600 / 60, "m"),
            _ => Pair(seconds / 86400, "d", seconds % 86400 / 3600, "h"),
        };
    }

    /// <summary>In quotes, on one line, and short enough to log.</summary>
    public static string Quoted(this string text) => $"'{(text.Length > 100 ? text[..100] + "..." : text).OneLine()}'";

    public static string OneLine(this string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) || letter is '\u2028' or '\u2029' ? ' ' : letter));
}
