using System.Text.Json;

namespace FloodForecast.Formats.Telemetry.Decoders;

/// <summary>
/// The form that the topic of a gauge with discharge alone takes, whatever its format:
/// <c>{"gauge", "time", "discharge_m3s"}</c>, or an array of those.
/// </summary>
internal static class FinishedDischarges
{
    private const string GaugeMember = "gauge";
    private const string TimeMember = "time";
    private const string DischargeMember = "discharge_m3s";
    private const int MemberCount = 3;

    /// <summary>A logger's own message may have these members among others, or be set to be read by them.</summary>
    public static bool AreIn(Message message) =>
        message.Json is [{ ValueKind: JsonValueKind.Object } first, ..]
        && first.GetPropertyCount() == MemberCount
        && JsonFields.Text(first, DischargeMember) is not null
        && JsonFields.Text(first, GaugeMember) is not null
        && !DischargeMember.Equals(message.Format.Value, StringComparison.OrdinalIgnoreCase);

    public static void Decode(Message message, SampleCollector samples) =>
        samples.AttemptEach(message.RequireJson(), item => samples.Add(SampleOf(message, item)));

    private static Sample SampleOf(Message message, JsonElement item) =>
        new(JsonFields.RequireNumber(item, DischargeMember), JsonFields.RequireTime(message, item, TimeMember))
        {
            Devices = [JsonFields.Text(item, GaugeMember) ?? ""],
            IsStage = true,
            IsDischarge = true,
        };
}
