using System.Text.Json;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Telemetry.Decoders;

/// <summary>
/// The form that every rain gauge's topic takes, whatever its format: <c>{"gauge", "time",
/// "rain_mm", "reports"}</c>, or
/// an array of those.
/// </summary>
internal static class FinishedRain
{
    private const string GaugeMember = "gauge";
    private const string RainMember = "rain_mm";
    private const string FormMember = "reports";

    public static bool IsIn(Message message) =>
        message.Json is [var first, ..]
        && JsonFields.Text(first, FormMember) is not null
        && JsonFields.Text(first, RainMember) is not null
        && JsonFields.Text(first, GaugeMember) is not null;

    public static void Decode(Message message, SampleCollector samples) =>
        samples.AttemptEach(message.RequireJson(), item => samples.Add(SampleOf(message, item)));

    private static Sample SampleOf(Message message, JsonElement item) =>
        new(JsonFields.RequireNumber(item, RainMember), JsonFields.RequireTime(message, item, "time"))
        {
            Devices = [JsonFields.Text(item, GaugeMember) ?? ""],
            FinishedRain = RainForms.Parse(JsonFields.Text(item, FormMember) ?? ""),
        };
}
