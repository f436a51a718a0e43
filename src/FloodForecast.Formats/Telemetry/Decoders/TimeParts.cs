using System.Globalization;
using System.Text.RegularExpressions;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Telemetry.Decoders;

/// <summary>Tells whole times, dates and clocks from the other things in a message.</summary>
internal static partial class TimeParts
{
    /// <summary>This many seconds from 1970 end in 2001. A smaller number may as well be a value or an index.</summary>
    private const double LeastCount = 1e9;

    /// <summary>Whether some text can only be a time, even where nothing says that it is one.</summary>
    public static bool IsTime(string text)
    {
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
        return isNumber ? number >= LeastCount : Timestamp.IsDatabase(text);
    }

    public static bool IsDateAlone(string text) =>
        !text.Contains(':', StringComparison.Ordinal) && Timestamp.IsDatabase(Join(text, "00:00"));

    /// <summary>Whether it is a time of day with a colon, such as <c>6:15</c> or <c>06:15:00 PM</c>.</summary>
    public static bool IsClock(string text) => Clock().IsMatch(text);

    /// <summary>Whether it is a clock, or digits such as <c>0615</c> that could be one.</summary>
    public static bool MayBeClock(string text) => IsClock(text) || ClockInDigits().IsMatch(text);

    /// <summary>A clock that was sent as a number has lost its leading zeros: 615 is 06:15.</summary>
    /// <exception cref="FormatException">It is a number that could be two times of day.</exception>
    public static string Join(string date, string clock)
    {
        if (clock.Length is 0 or > 5 || !clock.All(char.IsAsciiDigit))
        {
            return $"{date} {clock}";
        }

        if (clock.Length < 3 && clock.Any(digit => digit != '0'))
        {
            throw new FormatException($"its clock '{clock}' may be an hour or a minute. Write it as 06:15");
        }

        return $"{date} {clock.PadLeft(clock.Length == 5 ? 6 : 4, '0')}";
    }

    [GeneratedRegex(@"^[0-9]{1,2}:[0-9]{2}(:[0-9]{2}([.,][0-9]+)?)?( ?[A-Za-z]{1,4})?( ?[-+][0-9:]{2,5})?$")]
    private static partial Regex Clock();

    [GeneratedRegex("^([01]?[0-9]|2[0-4])[0-5][0-9]([0-5][0-9])?$")]
    private static partial Regex ClockInDigits();
}
