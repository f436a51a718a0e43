namespace FloodForecast.Formats.Sources;

/// <summary>A provider's way to its service. It adds the key, keeps to the rate limit and tries again.</summary>
internal interface IWebService
{
    SourceSettings Settings { get; }

    /// <summary>The present time, for a provider whose old and new readings are at different addresses.</summary>
    Instant Now { get; }

    /// <summary>The way to another provider's service, with that one's own address, key and limit.</summary>
    IWebService WayTo(Provider other);

    /// <summary>Gives a reply whose status is a success, which includes 203, 206 and 304.</summary>
    /// <exception cref="SourceException">There was none.</exception>
    Task<SourceReply> GetAsync(SourceRequest request, CancellationToken stop);
}
