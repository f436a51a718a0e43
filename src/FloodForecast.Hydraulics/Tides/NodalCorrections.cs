using System.Numerics;
using System.Runtime.CompilerServices;

namespace FloodForecast.Hydraulics.Tides;

/// <summary>Every <see cref="NodalFamily"/>'s correction at one time, as f·exp(iu).</summary>
[InlineArray(Count)]
internal struct NodalCorrections
{
    private const int Count = (int)NodalFamily.Mf + 1;

    private Complex _first;

    /// <param name="hours">Since the start of 1970, in UTC.</param>
    public static NodalCorrections At(double hours)
    {
        var orbit = new LunarOrbit(hours);
        NodalCorrections corrections = default;
        for (int family = 0; family < Count; family++)
        {
            corrections[family] = orbit.Correction((NodalFamily)family);
        }

        return corrections;
    }
}
