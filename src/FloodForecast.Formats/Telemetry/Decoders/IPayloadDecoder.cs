namespace FloodForecast.Formats.Telemetry.Decoders;

/// <summary>Reads the messages of one payload format. Each is listed in <c>PayloadReader</c>.</summary>
internal interface IPayloadDecoder
{
    /// <summary>What a configuration calls it, under <c>payload.format</c>.</summary>
    string Name { get; }

    /// <summary>Whether its messages are JSON, so that one which only starts like JSON is at fault.</summary>
    bool ReadsJson => true;

    /// <summary>Adds each number in a message to the samples, as it was written.</summary>
    /// <exception cref="FormatException">The message cannot be read. The samples added so far are kept.</exception>
    void Decode(Message message, SampleCollector samples);
}
