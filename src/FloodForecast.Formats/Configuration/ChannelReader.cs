using FloodForecast.Forecasting.Reaches;
using FloodForecast.Forecasting.Readings;
using FloodForecast.Formats.Text;
using FloodForecast.Hydraulics.Sections;

namespace FloodForecast.Formats.Configuration;

/// <summary>Reads a reach's <c>channel</c>.</summary>
internal static class ChannelReader
{
    public static ChannelReach? Read(SettingMap channel)
    {
        double? length = channel.Required("length", "40km")?.Value(ReachValues.Length);
        double? slope = channel.Required("slope", "0.0004")?.Value(ReachValues.Slope);
        double? manning = channel.Required("manning", "0.04")?.Value(ReachValues.Manning);
        double? floodPlain = channel["flood_plain_manning"]?.Value(ReachValues.Manning);
        int? subReaches = channel["sub_reaches"]?.Value(ReachValues.SubReaches);
        double? reference = channel["reference_discharge"]?.Value(ReachValues.ReferenceDischarge);
        Dated<Duration>? travelTime = DatedReader.Read(channel["travel_time"], time => time.Value(ReachValues.Horizon) ?? Duration.FromHours(1));
        CrossSection? section = channel["section"] is { } survey ? Surveyed(channel, survey) : Trapezoid(channel);
        return section is not null && length is not null && slope is not null && manning is not null
            ? new ChannelReach(new Channel(section, slope.Value, manning.Value, floodPlain ?? manning.Value), length.Value, subReaches, reference) { FixedTravelTime = travelTime }
            : null;
    }

    private static CrossSection? Trapezoid(SettingMap channel)
    {
        (channel["banks"] ?? channel["flood_plain_manning"])?.Mistake("this needs a surveyed 'section'");
        double? width = channel.Required("bottom_width", "50")?.Value(ReachValues.BottomWidth);
        double sideSlope = channel["side_slope"]?.Value(ReachValues.SideSlope) ?? 0;
        if (width + sideSlope == 0)
        {
            channel.Owner.Mistake("a channel with no bottom width needs a side slope above zero");
        }

        return width + sideSlope > 0 ? CrossSection.Trapezoidal(width!.Value, sideSlope) : null;
    }

    private static CrossSection? Surveyed(SettingMap channel, Setting survey)
    {
        static double? Metres(Setting setting) => setting.Value(text => Quantities.Length(text).Within(-1e6, 1e6, " m"));

        (channel["bottom_width"] ?? channel["side_slope"])?.Mistake("give a surveyed 'section' or a trapezoid, not both");
        Setting? banks = channel["banks"];
        double?[] stations = [.. banks?.Items().Select(Metres) ?? []];
        if (banks is not null && stations.Length != 2)
        {
            banks.Mistake("expected the stations of the two banks, as in [120, 185]");
        }

        SurveyPoint[]? points = survey.Pairs("[station, elevation]", Metres, Metres)?.Select(pair => new SurveyPoint(pair.Item1, pair.Item2)).ToArray();
        return points is null ? null
            : survey.Built(() => stations is [{ } left, { } right] ? CrossSection.Compound(points, left, right) : CrossSection.Surveyed(points));
    }
}
