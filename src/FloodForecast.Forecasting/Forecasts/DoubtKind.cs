namespace FloodForecast.Forecasting.Forecasts;

/// <summary>How a gauge seems to have failed. The names are stored and published, in lower case.</summary>
internal enum DoubtKind
{
    /// <summary>It fell as no river does, like a sensor that has been torn out of the water.</summary>
    Collapsed,

    /// <summary>It stopped rising at a ceiling, like a sensor that is drowned or at the end of its range.</summary>
    Pegged,

    /// <summary>It reads the same while the river moves.</summary>
    Frozen,

    /// <summary>It follows the river, but its zero has moved.</summary>
    Shifted,

    /// <summary>It reads far below a staff reading.</summary>
    Contradicted,

    /// <summary>It is a rain gauge that catches nothing while its neighbours or the river show rain.</summary>
    Blocked,
}
