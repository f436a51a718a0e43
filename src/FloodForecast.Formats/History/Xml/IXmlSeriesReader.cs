namespace FloodForecast.Formats.History.Xml;

/// <summary>
/// Reads one kind of XML as its elements go by. It throws a <see cref="FormatException"/> at a fault.
/// </summary>
internal interface IXmlSeriesReader
{
    /// <summary>The kind, in words for the user.</summary>
    string Format { get; }

    /// <summary>Takes the start of an element, at which its attributes can be read.</summary>
    void Enter(XmlCursor xml);

    /// <summary>Takes the end of an element, at which its text can be read.</summary>
    void Leave(XmlCursor xml);

    Table Build();
}
