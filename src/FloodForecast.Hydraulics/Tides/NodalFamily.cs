namespace FloodForecast.Hydraulics.Tides;

/// <summary>Constituents that share a nodal correction, named for the chief of them.</summary>
internal enum NodalFamily
{
    M2,
    K1,
    O1,
    K2,
    L2,
    J1,
    M1,
    OO1,
    M3,
    Mm,
    Mf,
}
