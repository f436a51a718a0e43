namespace FloodForecast.Hydraulics.Runoff;

/// <summary>The constants that turn a catchment's rain into flow. Water is in millimetres over its area.</summary>
/// <param name="SoilCapacity">What the soil holds when it is saturated, mm, above zero.</param>
/// <param name="SealedShare">The share of rain that never meets the soil, as on roofs and open water.</param>
/// <param name="Evaporation">The yearly mean from wet soil, mm an hour.</param>
/// <param name="EvaporationInJanuary">How far it is above that mean on 1 January, as a share of the mean.</param>
/// <param name="EvaporationInApril">Likewise a quarter of a year later.</param>
/// <param name="DelayHours">The storage constant of each of the three reservoirs that runoff passes first.</param>
/// <param name="SlowShare">The share of it that then enters the slow store.</param>
/// <param name="SlowHours">The slow store's storage constant.</param>
/// <param name="QuickConstant">The quick store drains at its content squared over this, mm·h.</param>
internal sealed record Catchment(
    double SoilCapacity,
    double SealedShare,
    double Evaporation,
    double EvaporationInJanuary,
    double EvaporationInApril,
    double DelayHours,
    double SlowShare,
    double SlowHours,
    double QuickConstant
);
