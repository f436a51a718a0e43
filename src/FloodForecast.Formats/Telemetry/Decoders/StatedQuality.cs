using System.Text.RegularExpressions;
using FloodForecast.Forecasting;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Telemetry.Decoders;

/// <summary>Finds and judges what a message says of its value's quality.</summary>
internal static partial class StatedQuality
{
    private const string Bad = "false";

    /// <summary>
    /// What a member, a field or a column says of the value, where no setting names it. A message also tells of its
    /// battery and its radio, so only a few names count.
    /// </summary>
    /// <param name="valueName">The value's own name, which may come first, as in <c>level_quality</c>.</param>
    /// <returns>The quality, or null if it says nothing.</returns>
    public static string? Implied(string name, string? valueName, Func<string> text, SampleCollector samples)
    {
        if (name.Equals(valueName, StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        string word = Squeezed(name);
        if (word is "q" or "status" or "statuscode" or "error" or "fault" || (word == "qc" && IsNo(text())))
        {
            return PerhapsSaid(name, word, text(), samples);
        }

        bool followsValueName = valueName is not null && name.StartsWith(valueName, StringComparison.OrdinalIgnoreCase);
        string? suffix = followsValueName ? Said(Squeezed(name[valueName!.Length..]), text) : null;
        return Said(word, text) ?? suffix;
    }

    /// <summary>Of several things that are said of one value, the one that matters most.</summary>
    public static string? Worst(IEnumerable<string?> qualities) =>
        qualities.OfType<string>().MaxBy(quality => QualityCodes.IsBad(quality));

    public static bool IsQualityName(string name) =>
        Squeezed(name) is "quality" or "qual" or "qc" or "qualitycode" or "qualityflag" or "qcflag" or "dataquality";

    public static Quality Judge(Sensor sensor, string? written)
    {
        if (written is null)
        {
            return Quality.Usable;
        }

        if (sensor.GoodQualities is not { } good)
        {
            return QualityCodes.Judge(written);
        }

        return good.Contains(written, StringComparer.OrdinalIgnoreCase) ? Quality.Usable : Quality.Bad;
    }

    public static string AbsenceNote(string place) =>
        $"a reading has nothing at {place.Quoted()}, where 'quality' points, and is used as good";

    /// <summary>
    /// A <c>q</c> may be a discharge that is beyond its rating, a <c>status</c> an alarm, and a <c>fault</c> a pump's.
    /// All of those come with a flood, so under such a name only the plainest words cost a reading. A <c>qc</c> of
    /// false may only mean that nobody has checked it.
    /// </summary>
    private static string? PerhapsSaid(string name, string word, string text, SampleCollector samples)
    {
        if (Said(word, () => text) is not { } said || !QualityCodes.IsBad(said))
        {
            return null;
        }

        bool isPlain = word switch
        {
            "q" => PlainQuality().IsMatch(text),
            "fault" or "qc" => false,
            "error" => true,
            _ => PlainStatus().IsMatch(text),
        };
        if (!isPlain)
        {
            samples.Note(
                $"a reading is used, though its {name.Quoted()} may say that it is bad. "
                    + "Under 'payload', give 'quality' and 'good', or 'quality: none'"
            );
            return null;
        }

        if (word != "q")
        {
            samples.Note(
                $"a reading is flagged bad for its {name.Quoted()}. "
                    + "If that is not about the value, write 'quality: none' under 'payload'"
            );
        }

        return said;
    }

    private static string? Said(string word, Func<string> text) =>
        word switch
        {
            _ when IsQualityName(word) => text(),

            // A number under this name is more likely a discharge.
            "q" => NumberCell.ValueOf(text()) is null ? text() : null,
            "valid" or "isvalid" => IsNo(text()) ? Bad : null,
            "error" or "fault" or "sensorerror" => IsYes(text()) ? Bad : null,
            "status" or "sensorstatus" or "statuscode" => IsOneBadWord(text()) ? text() : null,
            _ => null,
        };

    private static string Squeezed(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    private static bool IsNo(string text) => text.ToLowerInvariant() is Bad or "no" or "0";

    /// <summary>An error of 1 may be the measurement's uncertainty.</summary>
    private static bool IsYes(string text) => text.ToLowerInvariant() is "true" or "yes";

    /// <summary>A status of <c>false</c> may be a switch's, and <c>battery fault</c> is not the value's.</summary>
    private static bool IsOneBadWord(string text) => text.All(char.IsLetter) && !IsNo(text) && QualityCodes.IsBad(text);

    [GeneratedRegex("^(false$|bad|suspect|uncertain)", RegexOptions.IgnoreCase)]
    private static partial Regex PlainQuality();

    [GeneratedRegex("^(bad|invalid|suspect|error|sensor.+)$", RegexOptions.IgnoreCase)]
    private static partial Regex PlainStatus();
}
