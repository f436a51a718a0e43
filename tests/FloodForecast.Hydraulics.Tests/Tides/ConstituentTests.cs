using System.Numerics;
using FloodForecast.Hydraulics.Tides;

namespace FloodForecast.Hydraulics.Tests.Tides;

/// <summary>
/// Against the yearly tables that XTide's harmonics file holds for NOAA's constants. They give V at the start of a
/// year, and f and u at its middle. The moon's node is at one extreme in 2025, and halfway to the other in 2030.
/// </summary>
public class ConstituentTests
{
    [Theory]
    [InlineData("M2", 28.9841042, 0.9636, 324.92, 1.0098, 86.05)]
    [InlineData("S2", 30.0000000, 1.0000, 0.00, 1.0000, 0.00)]
    [InlineData("N2", 28.4397295, 0.9636, 46.94, 1.0098, 71.40)]
    [InlineData("K2", 30.0821373, 1.3131, 204.13, 0.9416, 218.92)]
    [InlineData("K1", 15.0410686, 1.1120, 12.00, 0.9845, 19.55)]
    [InlineData("O1", 13.9430356, 1.1814, 312.48, 0.9745, 62.35)]
    [InlineData("M4", 57.9682084, 0.9285, 289.83, 1.0196, 172.10)]
    [InlineData("M6", 86.9523126, 0.8947, 254.75, 1.0296, 258.16)]
    [InlineData("MS4", 58.9841042, 0.9636, 324.92, 1.0098, 86.05)]
    [InlineData("P1", 14.9589314, 1.0000, 349.10, 1.0000, 349.30)]
    [InlineData("Q1", 13.3986609, 1.1814, 34.51, 0.9745, 47.70)]
    [InlineData("MN4", 57.4238337, 0.9285, 11.86, 1.0196, 157.45)]
    [InlineData("NU2", 28.5125831, 0.9636, 207.49, 1.0098, 184.69)]
    [InlineData("MU2", 27.9682084, 0.9636, 289.52, 1.0098, 170.04)]
    [InlineData("L2", 29.5284789, 1.0008, 41.02, 1.2309, 275.51)]
    [InlineData("2N2", 27.8953548, 0.9636, 128.97, 1.0098, 56.75)]
    [InlineData("T2", 29.9589333, 1.0000, 2.47, 1.0000, 2.76)]
    [InlineData("J1", 15.5854433, 1.1640, 290.40, 0.9854, 38.35)]
    [InlineData("OO1", 16.1391017, 1.7726, 252.38, 0.9059, 165.06)]
    [InlineData("MK3", 44.0251729, 1.0715, 336.91, 0.9942, 105.60)]
    [InlineData("2MK3", 42.9271398, 1.0324, 277.83, 1.0039, 152.56)]
    [InlineData("S1", 15.0000000, 1.0000, 180.00, 1.0000, 180.00)]
    [InlineData("RHO", 13.4715145, 1.1814, 195.06, 0.9745, 160.99)]
    [InlineData("2Q1", 12.8542862, 1.1814, 116.54, 0.9745, 33.05)]
    [InlineData("LAM2", 29.4556253, 0.9636, 262.34, 1.0098, 167.41)]
    [InlineData("M3", 43.4761563, 0.9459, 127.37, 1.0147, 309.08)]
    [InlineData("S4", 60.0000000, 1.0000, 0.00, 1.0000, 0.00)]
    [InlineData("2SM2", 31.0158958, 0.9636, 35.08, 1.0098, 273.95)]
    [InlineData("R2", 30.0410667, 1.0000, 177.53, 1.0000, 177.24)]
    [InlineData("M8", 115.9364169, 0.8621, 219.66, 1.0396, 344.21)]
    [InlineData("S6", 90.0000000, 1.0000, 0.00, 1.0000, 0.00)]
    [InlineData("SA", 0.0410686, 1.0000, 280.90, 1.0000, 280.70)]
    [InlineData("SSA", 0.0821373, 1.0000, 201.81, 1.0000, 201.39)]
    [InlineData("MSF", 1.0158958, 0.9636, 35.08, 1.0098, 273.95)]
    [InlineData("MM", 0.5443747, 0.8727, 277.97, 1.0323, 14.65)]
    [InlineData("MF", 1.0980331, 1.4479, 239.95, 0.9401, 141.35)]
    [InlineData("2MS6", 87.9682084, 0.9285, 289.83, 1.0196, 172.10)]
    [InlineData("2MN6", 86.4079379, 0.8947, 336.77, 1.0296, 243.51)]
    [InlineData("MK4", 59.0662415, 1.2653, 169.04, 0.9507, 304.97)]
    [InlineData("SN4", 58.4397295, 0.9636, 46.94, 1.0098, 71.40)]
    [InlineData("MNS2", 27.4238337, 0.9285, 11.86, 1.0196, 157.45)]
    [InlineData("MSN2", 30.5443747, 0.9285, 277.97, 1.0196, 14.65)]
    [InlineData("SK3", 45.0410686, 1.1120, 12.00, 0.9845, 19.55)]
    [InlineData("SO3", 43.9430356, 1.1814, 312.48, 0.9745, 62.35)]
    [InlineData("2MK5", 73.0092771, 1.0324, 301.83, 1.0039, 191.65)]
    [InlineData("2SM6", 88.9841042, 0.9636, 324.92, 1.0098, 86.05)]
    [InlineData("3MS8", 116.9523126, 0.8947, 254.75, 1.0296, 258.16)]
    [InlineData("M10", 144.9205211, 0.8307, 184.58, 1.0498, 70.26)]
    public void A_constituent_has_its_published_speed_node_factor_and_argument(
        string name,
        double degreesPerHour,
        double factorIn2025,
        double degreesIn2025,
        double factorIn2030,
        double degreesIn2030
    )
    {
        Assert.Equal(degreesPerHour, StandardConstituents.Named(name)!.DegreesPerHour, 1e-6);
        AssertIs(factorIn2025, degreesIn2025, InYear(name, 2025));
        AssertIs(factorIn2030, degreesIn2030, InYear(name, 2030));
    }

    /// <summary>The tables take M1's perigee at the middle of the year too, by when it has moved 20.3°.</summary>
    [Theory]
    [InlineData(2025, 1.8466, 96.21)]
    [InlineData(2030, 0.9912, 16.35)]
    [InlineData(2034, 1.2041, 348.28)]
    public void M1_follows_the_perigee(int year, double factor, double degrees)
    {
        Complex wave = InYear("M1", year);

        Assert.Equal(factor, wave.Magnitude, 0.06 * factor);
        Assert.Equal(0, DegreesApart(wave, degrees - 20.3), 1.5);
    }

    private static Complex InYear(string name, int year)
    {
        double start = Tide.HoursSince1970(new DateTimeOffset(year, 1, 1, 0, 0, 0, TimeSpan.Zero));
        return StandardConstituents.Named(name)!.At(start, NodalCorrections.At(start + (365 * 12)));
    }

    private static double DegreesApart(Complex wave, double degrees) =>
        Math.IEEERemainder(double.RadiansToDegrees(wave.Phase) - degrees, 360);

    private static void AssertIs(double factor, double degrees, Complex wave)
    {
        Assert.Equal(factor, wave.Magnitude, 0.002);

        // The tables' moon is Schureman's, which is now 0.02° from a modern one. M10 has ten times that.
        Assert.Equal(0, DegreesApart(wave, degrees), 0.25);
    }
}
