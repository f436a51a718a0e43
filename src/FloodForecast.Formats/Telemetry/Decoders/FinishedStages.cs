using System.Text.Json;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Telemetry.Decoders;

/// <summary>
/// The form that every topic takes, whatever its format: <c>{"gauge", "time", "stage_m"}</c>, or an array of those.
/// </summary>
internal static class FinishedStages
{
    private const string GaugeMember = "gauge";
    private const string TimeMember = "time";
    private const string StageMember = "stage_m";

    public static bool AreIn(Message message) =>
        message.Json is [var first, ..]
        && JsonFields.Text(first, StageMember) is not null
        && JsonFields.Text(first, GaugeMember) is not null;

    public static void Decode(Message message, SampleCollector samples) =>
        samples.AttemptEach(message.RequireJson(), item => samples.Add(SampleOf(message, item)));

    private static Sample SampleOf(Message message, JsonElement item)
    {
        double stage = JsonFields.RequireNumber(item, StageMember);
        Timestamp time = JsonFields.RequireTime(message, item, TimeMember);
        return new Sample(stage, time) { Devices = [JsonFields.Text(item, GaugeMember) ?? ""], IsStage = true };
    }
}
