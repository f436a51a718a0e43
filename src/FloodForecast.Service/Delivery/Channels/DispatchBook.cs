using FloodForecast.Service.Storage;
using FloodForecast.Service.Storage.Queueing;
using Microsoft.Data.Sqlite;

namespace FloodForecast.Service.Delivery.Channels;

/// <summary>
/// Keeps one channel's dispatches and open pages. What cannot be stored stays in memory, so that a full disk does not
/// have a phone rung at every retry.
/// </summary>
/// <param name="store">Null to keep everything in memory.</param>
internal sealed class DispatchBook(string channel, Store? store)
{
    private readonly List<(string Stream, Dispatch Dispatch)> _unsaved = [];
    private readonly List<OpenPage> _unsavedPages = [];

    /// <summary>A recipient's dispatches in a stream, in the order in which they were first sent.</summary>
    public List<Dispatch> Of(string stream, string recipient)
    {
        List<Dispatch> stored = store?.Read(database => database.DispatchesOf(channel, stream)) ?? [];
        IEnumerable<Dispatch> unsaved = _unsaved.Where(one => one.Stream == stream).Select(one => one.Dispatch);
        IEnumerable<Dispatch> own = stored.Concat(unsaved).Where(dispatch => dispatch.Recipient == recipient);
        return [.. own.GroupBy(dispatch => dispatch.Notice).Select(versions => versions.Last())];
    }

    public void Save(string stream, Dispatch dispatch)
    {
        _unsaved.Add((stream, dispatch));
        TryToStore();
    }

    public void Save(OpenPage page)
    {
        _unsavedPages.Add(page);
        TryToStore();
    }

    private void TryToStore()
    {
        if (store is null)
        {
            return;
        }

        try
        {
            store.Write(database =>
            {
                _unsaved.ForEach(one => database.SaveDispatch(channel, one.Stream, one.Dispatch));
                _unsavedPages.ForEach(page => database.SavePage(channel, page));
            });
            _unsaved.Clear();
            _unsavedPages.Clear();
        }
        catch (SqliteException)
        {
            // The other recipients must not wait for the disk. Storing the outcome fails too, and that is reported.
        }
    }
}
