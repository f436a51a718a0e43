using FloodForecast.Formats.History.Layout;

namespace FloodForecast.Formats.History.Tables;

/// <summary>Rows that are read once, in order, and can be looked at before they are taken.</summary>
internal sealed class RowQueue(IEnumerator<Row> source)
{
    private readonly List<Row> _waiting = [];

    /// <summary>Gives a row that is still to be taken, counted from 0. Null if the rows end before it.</summary>
    public Row? Peek(int index)
    {
        while (_waiting.Count <= index && source.MoveNext())
        {
            _waiting.Add(source.Current);
        }

        return index < _waiting.Count ? _waiting[index] : null;
    }

    /// <summary>Gives up to this many of the next rows, and leaves them in the queue.</summary>
    public IEnumerable<Row> Ahead(int count)
    {
        for (int i = 0; i < count && Peek(i) is { } row; i++)
        {
            yield return row;
        }
    }

    /// <summary>Takes the next row, which must have been looked at.</summary>
    public Row Take()
    {
        Row row = _waiting[0];
        _waiting.RemoveAt(0);
        return row;
    }

    /// <summary>Drops the rows before a line.</summary>
    public void SkipTo(int line)
    {
        while (Peek(0)?.Line < line)
        {
            Take();
        }
    }
}
