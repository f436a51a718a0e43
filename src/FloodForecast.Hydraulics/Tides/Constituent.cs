using System.Numerics;

namespace FloodForecast.Hydraulics.Tides;

/// <summary>One of the tide's standard waves, as the moon and the sun drive it. Immutable.</summary>
internal sealed class Constituent
{
    private readonly Argument _argument;
    private readonly double _degreesIn1970;

    /// <summary>Its nodal correction is the product of these. A negative power turns the phase back.</summary>
    private readonly (NodalFamily Family, int Power)[] _nodal;

    /// <param name="family">Null for a wave of the sun alone, which needs no correction.</param>
    public Constituent(string name, Argument argument, NodalFamily? family = null)
        : this(name, argument, family is null ? [] : [(family.Value, 1)]) { }

    private Constituent(string name, Argument argument, (NodalFamily, int)[] nodal)
    {
        Name = name;
        DegreesPerHour = argument.DegreesPerHour;
        _argument = argument;
        _degreesIn1970 = argument.DegreesIn1970;
        _nodal = nodal;
    }

    public string Name { get; }

    public double DegreesPerHour { get; }

    /// <summary>Whether it takes weeks or months, and not a day or less.</summary>
    public bool IsLongPeriod => _argument.Day == 0;

    /// <summary>A wave that shallow water makes of others. Its angle is the sum of multiples of theirs.</summary>
    public static Constituent Compound(string name, params (int Times, Constituent Parent)[] parents)
    {
        Argument argument = default;
        List<(NodalFamily, int)> nodal = [];
        foreach ((int times, Constituent parent) in parents)
        {
            argument = argument.Plus(times, parent._argument);
            nodal.AddRange(parent._nodal.Select(part => (part.Family, times * part.Power)));
        }

        return new Constituent(name, argument, [.. nodal]);
    }

    /// <summary>The wave of unit amplitude and no lag, as f·exp(i(V + u)).</summary>
    /// <param name="hours">Since the start of 1970, in UTC.</param>
    /// <param name="corrections">Those of that time, or of one within a few days of it.</param>
    public Complex At(double hours, in NodalCorrections corrections)
    {
        (double sine, double cosine) = Math.SinCos(double.DegreesToRadians(_degreesIn1970 + (DegreesPerHour * hours)));
        var wave = new Complex(cosine, sine);
        foreach ((NodalFamily family, int power) in _nodal)
        {
            Complex factor = power > 0 ? corrections[(int)family] : Complex.Conjugate(corrections[(int)family]);
            for (int i = 0; i < Math.Abs(power); i++)
            {
                wave *= factor;
            }
        }

        return wave;
    }
}
