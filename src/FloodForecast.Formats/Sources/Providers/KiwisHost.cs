namespace FloodForecast.Formats.Sources.Providers;

/// <summary>One agency's KiWIS server, with what that agency has chosen for itself.</summary>
/// <param name="Url">Null if the user gives it.</param>
internal sealed record KiwisHost(string Key, string Name, string Credit, string? Url, string ExampleId)
{
    public static readonly KiwisHost Sepa = new(
        "sepa",
        "SEPA",
        "Contains SEPA data, under the Open Government Licence v3.0.",
        "https://timeseries.sepa.org.uk/KiWIS/KiWIS",
        "133171"
    )
    {
        TokenUrl = "https://timeseries.sepa.org.uk/KiWebPortal/rest/auth/oidcServer/token",
        SeriesNames = ["15minute", "15minute.Total"],
        SuspectCode = "150",
        UsesMetres = true,
        StampsRainAtEnd = true,
    };

    public static readonly KiwisHost Bom = new(
        "bom",
        "the Bureau of Meteorology",
        "Data from the Australian Bureau of Meteorology's Water Data Online, and the station's owner.",
        "http://www.bom.gov.au/waterdata/services",
        "410730"
    )
    {
        Terms = "Water Data Online runs a day or more behind the river. Use it for history, and not for warnings.",
        Lateness = Duration.FromDays(3),
        SeriesNames = ["DMQaQc.Merged.AsStored.1"],
        SuspectCode = "210",
        UsesMetres = true,
    };

    public static readonly KiwisHost Vmm = new(
        "vmm",
        "VMM",
        "Data from the Flanders Environment Agency (VMM), by waterinfo.be.",
        "https://download.waterinfo.be/tsmdownload/KiWIS/KiWIS",
        "K06_221"
    )
    {
        TokenUrl = "https://download.waterinfo.be/kiwis-auth/token",
        Datasource = "1",
        SeriesNames = ["P.15"],
    };

    public static readonly KiwisHost Hic = new(
        "hic",
        "HIC",
        "Data from Flanders' Hydrological Information Centre (HIC), by waterinfo.be.",
        "https://hicws.vlaanderen.be/KiWIS/KiWIS",
        "dem02a-1066"
    )
    {
        TokenUrl = "https://hicwsauth.vlaanderen.be/auth",
        Datasource = "4",
    };

    public static readonly KiwisHost Any = new("kiwis", "KiWIS", "", null, "410730")
    {
        SeriesNames = [.. Sepa.SeriesNames, .. Bom.SeriesNames, .. Vmm.SeriesNames],
    };

    public string? Terms { get; init; }

    /// <summary>Where a key is swapped for a token. Null if it takes no key.</summary>
    public string? TokenUrl { get; init; }

    public string Datasource { get; init; } = "0";

    public Duration Lateness { get; init; } = Duration.FromHours(2);

    /// <summary>What it calls a station's continuous record, among its means, maxima and gaugings.</summary>
    public string[] SeriesNames { get; init; } = [];

    /// <summary>Its quality code for a value that should not be used, if that is known.</summary>
    public string? SuspectCode { get; init; }

    /// <summary>Whether it is known to use metres, m³/s and millimetres, so that a reply need not say.</summary>
    public bool UsesMetres { get; init; }

    /// <summary>Whether its rain is known to be stamped at the end of its interval.</summary>
    public bool StampsRainAtEnd { get; init; }
}
