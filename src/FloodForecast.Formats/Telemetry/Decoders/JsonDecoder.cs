using System.Text.Json;
using FloodForecast.Forecasting;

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
            samples.Add(BareNumber(message.Text));
            return;
        }

        JsonElement[] roots = message.RequireJson();
        samples.AttemptEach(roots, root =>
        {
            var body = new JsonBody(root, Envelope: root) { IsOneOfSeveral = roots.Length > 1 };
            new JsonBodyReader(message, body, samples).Read();
        });
    }

    /// <summary>Outside quotes, a comma may as well part two columns.</summary>
    private static Sample BareNumber(string text)
    {
        if (text.Contains(',', StringComparison.Ordinal) && text is not ['"', .., '"'])
        {
            throw new FormatException(
                $"{text.Quoted()} is not a number. Write decimals with a point, "
                    + "or 'format: csv' under 'payload' if these are columns"
            );
        }

        return WrittenValue.Read(text.Trim('"'));
    }
}
