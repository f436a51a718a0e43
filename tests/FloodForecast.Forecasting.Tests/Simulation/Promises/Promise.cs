namespace FloodForecast.Forecasting.Tests.Simulation.Promises;

/// <summary>What must hold in every world.</summary>
internal enum Promise
{
    /// <summary>Every forecast is made of numbers, with its median inside its band.</summary>
    BandIsOrdered,

    /// <summary>State and forecasts depend on no restart, no order of arrival and no later reading.</summary>
    StateFollowsFromReadings,

    AlertKeepsItsId,

    /// <summary>A forecast names each silent or doubted gauge, and says so if it has no rain forecast.</summary>
    DoubtIsSaid,

    /// <summary>No alert is cleared or lowered while the river is above its level.</summary>
    NoFalseClear,

    /// <summary>A river above a level has an open alert, or an urgent fault if the town's gauge is broken.</summary>
    FloodIsWarnedOf,

    /// <summary>No alert stays open over a river that is low, and whose own gauge says so.</summary>
    AlertEnds,

    /// <summary>
    /// A higher level or peak, a new flood and a lost gauge ring through an acknowledgement or a silence.
    /// </summary>
    WorseNewsRings,

    /// <summary>Sound gauges on a low river ring nobody.</summary>
    CalmIsQuiet,
}
