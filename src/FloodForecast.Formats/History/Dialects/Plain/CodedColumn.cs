namespace FloodForecast.Formats.History.Dialects.Plain;

/// <summary>A whole column that repeats a few words, with each cell held as the number of its word.</summary>
internal sealed class CodedColumn(int column)
{
    private readonly Dictionary<string, int> _codesByWord = [];

    public int Column => column;

    /// <summary>One for each row.</summary>
    public List<int> Codes { get; } = [];

    public IReadOnlyCollection<string> Words => _codesByWord.Keys;

    /// <summary>How many rows have another word than the row before.</summary>
    public int Changes { get; private set; }

    /// <summary>Whether all the rows of each word are together.</summary>
    public bool IsInBlocks => Changes == Words.Count - 1;

    /// <summary>Whether its words come twice each, on average, as names do and serial numbers do not.</summary>
    public bool Recurs => 2 * Words.Count <= Codes.Count;

    public void Add(string cell)
    {
        _codesByWord.TryAdd(cell, _codesByWord.Count);
        int code = _codesByWord[cell];
        Changes += Codes.Count > 0 && Codes[^1] != code ? 1 : 0;
        Codes.Add(code);
    }
}
