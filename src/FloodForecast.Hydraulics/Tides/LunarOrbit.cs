using System.Numerics;

namespace FloodForecast.Hydraulics.Tides;

/// <summary>
/// How the moon's orbit lies at one time. Its tilt to the equator swings over 18.6 years, which changes each lunar
/// constituent's amplitude by a factor f and its phase by an angle u. The equations are Schureman's (1958).
/// </summary>
internal readonly struct LunarOrbit
{
    private static readonly double Obliquity = double.DegreesToRadians(23.452);
    private static readonly double TiltToEcliptic = double.DegreesToRadians(5.145);

    // All in radians: I, the tilt to the equator; ν and ξ, where the orbit crosses the equator, measured along the
    // equator and along the orbit; and P, the perigee measured from that crossing.
    private readonly double _tilt;
    private readonly double _nu;
    private readonly double _xi;
    private readonly double _perigee;

    /// <param name="hours">Since the start of 1970, in UTC.</param>
    public LunarOrbit(double hours)
    {
        double node = Sky.Node.RadiansAt(hours);
        (double sinNode, double cosNode) = Math.SinCos(node);
        (double sinObliquity, double cosObliquity) = Math.SinCos(Obliquity);
        (double sinOwnTilt, double cosOwnTilt) = Math.SinCos(TiltToEcliptic);

        _tilt = Math.Acos((cosOwnTilt * cosObliquity) - (sinOwnTilt * sinObliquity * cosNode));
        _nu = Math.Asin(sinOwnTilt * sinNode / Math.Sin(_tilt));

        double sinArc = sinObliquity * sinNode / Math.Sin(_tilt);
        double cosArc = (cosNode * Math.Cos(_nu)) + (sinNode * Math.Sin(_nu) * cosObliquity);
        _xi = Math.IEEERemainder(node - Math.Atan2(sinArc, cosArc), Math.Tau);
        _perigee = Sky.Perigee.RadiansAt(hours) - _xi;
    }

    /// <summary>A family's nodal correction, as f·exp(iu). Each divisor is the mean of what it divides.</summary>
    public Complex Correction(NodalFamily family)
    {
        double sin = Math.Sin(_tilt);
        (double sinHalf, double cosHalf) = Math.SinCos(_tilt / 2);
        return family switch
        {
            NodalFamily.M2 => Polar(Math.Pow(cosHalf, 4) / 0.9154, 2 * (_xi - _nu)),
            NodalFamily.O1 => Polar(sin * cosHalf * cosHalf / 0.38, (2 * _xi) - _nu),
            NodalFamily.J1 => Polar(Math.Sin(2 * _tilt) / 0.7214, -_nu),
            NodalFamily.OO1 => Polar(sin * sinHalf * sinHalf / 0.0164, (-2 * _xi) - _nu),
            NodalFamily.M3 => Polar(Math.Pow(cosHalf, 6) / 0.8758, 3 * (_xi - _nu)),
            NodalFamily.Mm => ((2 / 3.0) - (sin * sin)) / 0.5021,
            NodalFamily.Mf => Polar(sin * sin / 0.1578, -2 * _xi),

            // These two have a lunar part, which swings, and a solar part, which does not.
            NodalFamily.K1 => Math.Sqrt(0.8965) * (Polar(Math.Sin(2 * _tilt), -_nu) + 0.3347),
            NodalFamily.K2 => Math.Sqrt(19.0444) * (Polar(sin * sin, -2 * _nu) + 0.0727),

            // And these have two lunar parts, which beat as the perigee goes round.
            NodalFamily.L2 => Correction(NodalFamily.M2)
                * (1 - Polar(6 * Math.Pow(sinHalf / cosHalf, 2), 2 * _perigee)),
            _ => CorrectionOfM1(cosHalf),
        };
    }

    private static Complex Polar(double factor, double radians) => Complex.FromPolarCoordinates(factor, radians);

    private Complex CorrectionOfM1(double cosHalf)
    {
        Complex parts = (1.5 * Math.Cos(_tilt) / (cosHalf * cosHalf)) + Polar(0.5, -2 * _perigee);
        return Polar(Correction(NodalFamily.O1).Magnitude, -_nu) * parts;
    }
}
