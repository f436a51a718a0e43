using System.Text;
using System.Xml;
using FloodForecast.Formats.Text;

namespace FloodForecast.Formats.History.Xml;

/// <summary>Steps through the starts and ends of elements, so that a large document is never held whole.</summary>
internal sealed class XmlCursor(XmlReader xml)
{
    private const int DeepestNesting = 32;

    /// <summary>No name or value is this long. The rest of a longer text is dropped.</summary>
    private const int LongestText = 2000;

    private readonly List<string> _path = [];
    private readonly StringBuilder _text = new();
    private bool _isEmptyElement;

    /// <summary>The present element's name, without its prefix.</summary>
    public string Name => _path[^1];

    /// <summary>Its parent's name, which is empty at the root.</summary>
    public string Parent => _path.Count > 1 ? _path[^2] : "";

    public string Namespace => xml.NamespaceURI;

    public bool IsAtEnd { get; private set; }

    /// <summary>The trimmed text of an element that has ended. It is empty if the element holds others.</summary>
    public string Text => CellText.Clean(_text.ToString()).Trim();

    public int Line => Math.Max(1, ((IXmlLineInfo)xml).LineNumber);

    /// <summary>Gives an attribute of an element that has started, whatever its prefix. Null if it is empty.</summary>
    public string? this[string attribute]
    {
        get
        {
            string? value = null;
            for (bool more = xml.MoveToFirstAttribute(); more && value is null; more = xml.MoveToNextAttribute())
            {
                value = xml.LocalName == attribute && xml.Prefix != "xmlns" ? xml.Value.Trim() : null;
            }

            xml.MoveToElement();
            return value is "" ? null : value;
        }
    }

    public bool IsWithin(string element) => _path.Contains(element);

    /// <summary>Moves to the next start or end.</summary>
    /// <returns>False at the end of the document.</returns>
    /// <exception cref="XmlException">It is not well formed.</exception>
    /// <exception cref="FormatException">It nests too deeply.</exception>
    public bool MoveNext()
    {
        if (IsAtEnd)
        {
            _path.RemoveAt(_path.Count - 1);
        }

        _text.Clear();
        IsAtEnd = _isEmptyElement;
        _isEmptyElement = false;
        return IsAtEnd || ReadToTag();
    }

    private bool ReadToTag()
    {
        while (xml.Read())
        {
            switch (xml.NodeType)
            {
                case XmlNodeType.Element:
                    Push();
                    return true;
                case XmlNodeType.EndElement:
                    IsAtEnd = true;
                    return true;
                case XmlNodeType.Text or XmlNodeType.CDATA:
                    _text.Append(xml.Value, 0, Math.Min(xml.Value.Length, LongestText - _text.Length));
                    break;
                default:
                    break;
            }
        }

        return false;
    }

    private void Push()
    {
        if (_path.Count == DeepestNesting)
        {
            throw new FormatException($"it nests deeper than {DeepestNesting}");
        }

        _path.Add(xml.LocalName);
        _isEmptyElement = xml.IsEmptyElement;
    }
}
