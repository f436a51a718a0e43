using System.Text.Json;
using FloodForecast.Forecasting.Basin;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.Telemetry.Decoders;

/// <summary>Reads a bare number, a JSON object such as <c>{"time", "stage"}</c>, or an array of objects.</summary>
internal sealed class JsonDecoder : IPayloadDecoder
{
    public const string FormatName = "json";

    public string Name => FormatName;

    public void Decode(Message message, SampleCollector samples)
    {
        // A bare number cannot name its device.
        if (message.Json is null && message.Format.Device is null)
        {
            samples.Add(new Sample(Quantities.Number(message.Text.Trim('"')), Time: null));
            return;
        }

        JsonElement[] roots = message.RequireJson();
        samples.AttemptEach(roots, root =>
        {
            JsonElement[] readings = JsonFields.Readings(root, message.Format.Items);
            bool isBatch = roots.Length > 1 || readings.Length > 1;
            samples.AttemptEach(readings, reading => samples.Add(SampleOf(message, reading, root, isBatch)));
        });
    }

    private static Sample SampleOf(Message message, JsonElement reading, JsonElement root, bool isBatch)
    {
        PayloadFormat format = message.Format;
        double value = JsonFields.RequireNumber(reading, format.Value ?? JsonFields.DefaultValueRoute);
        string timeRoute = format.Time ?? JsonFields.DefaultTimeRoute;
        Timestamp? time = isBatch
            ? JsonFields.TimeInBatch(reading, timeRoute)
            : JsonFields.TimeOfLoneReading(message, reading, root, timeRoute);
        string[] devices = format.Device is null ? [] : [JsonFields.RequireDevice(reading, root, format.Device)];
        return new Sample(value, time) { Devices = devices };
    }
}
