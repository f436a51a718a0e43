using FloodForecast.Forecasting.Alerts;
using FloodForecast.Formats.Notices;
using FloodForecast.Formats.Notices.Channels;
using FloodForecast.Formats.Settings;
using FloodForecast.Service.Storage;

namespace FloodForecast.Service.Delivery.Channels;

/// <summary>
/// Sends notices for any <see cref="PagingKind"/>. It never waits for a message to arrive: it takes each recipient one
/// step further, and says when to ask again.
/// </summary>
internal sealed class PagingChannel : IChannel
{
    private readonly PagingKind _kind;
    private readonly ChannelSettings _settings;
    private readonly PagingClient _client;
    private readonly Pager[] _pagers;
    private readonly HashSet<string> _failing = [];

    /// <param name="store">Null to remember what is under way only as long as this lives.</param>
    public PagingChannel(PagingKind kind, ChannelSettings settings, Store? store, TimeProvider clock)
    {
        _kind = kind;
        _settings = settings;
        _client = new PagingClient(settings, clock);
        var book = new DispatchBook(settings.Name, store);
        _pagers = [.. kind.RecipientsOf(settings).Select(to => new Pager(kind, settings, to, _client, book, clock))];
    }

    public IReadOnlyList<string> Recipients => [.. _pagers.Select(pager => pager.Name)];

    public bool OnlyRings => _kind.OnlyRings;

    public bool Takes(Notice notice) => _kind.Takes(_settings, notice);

    public bool IsFailing(string recipient) => _failing.Contains(recipient);

    public async Task SendAsync(NoticeText text, Receipts receipts, CancellationToken cancellation)
    {
        if (_kind.FlawIn(_settings) is { } flaw)
        {
            throw new ServiceException(flaw);
        }

        List<Lack> lacks = [];
        foreach (Pager pager in InTurn(receipts))
        {
            Lack? lack = await pager.AdvanceAsync(text, cancellation);
            if (lack is null)
            {
                _failing.Remove(pager.Name);
                receipts.Add(pager.Name);
                continue;
            }

            lacks.Add(lack);
            if (lack.Trouble is not null)
            {
                _failing.Add(pager.Name);
            }
        }

        RequireNone(lacks);
    }

    public void Dispose() => _client.Dispose();

    private static string Describe(IEnumerable<Lack> lacks)
    {
        IEnumerable<string> clauses = lacks
            .GroupBy(lack => lack.Trouble ?? "not yet known to have arrived")
            .Select(alike => $"{string.Join(", ", alike.Select(lack => lack.Recipient))}: {alike.Key}");
        return string.Join("; ", clauses);
    }

    /// <summary>Those that have failed go last, since a failure may be a slow one.</summary>
    private Pager[] InTurn(Receipts receipts) =>
        [.. _pagers.Where(pager => !receipts.Has(pager.Name)).OrderBy(pager => IsFailing(pager.Name))];

    private void RequireNone(List<Lack> lacks)
    {
        if (lacks.Count == 0)
        {
            return;
        }

        if (lacks.Count(lack => lack.LinkFailure is not null) == _pagers.Length)
        {
            throw lacks[0].LinkFailure!;
        }

        List<Lack> troubled = lacks.FindAll(lack => lack.Trouble is not null);
        throw new UnfinishedException(Describe(lacks))
        {
            Wait = lacks.Min(lack => lack.Wait),
            IsUnderWay = lacks.Exists(lack => lack.IsUnderWay),
            Trouble = troubled.Count == 0 ? null : Describe(troubled),
        };
    }
}
