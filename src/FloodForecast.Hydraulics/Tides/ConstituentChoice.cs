using System.Numerics;

namespace FloodForecast.Hydraulics.Tides;

/// <summary>
/// The constituents that a record is long enough to fit, by Rayleigh's rule: each must drift nearly a whole turn away
/// from every stronger one, and from the mean.
/// </summary>
internal sealed class ConstituentChoice
{
    private const double RayleighDegrees = 340;

    /// <summary>
    /// A wave that cannot be told from a stronger neighbour is taken to lag as that does, and to be the share of it
    /// that it is in the equilibrium tide. Left out, it would make the neighbour wrong at every other season.
    /// </summary>
    private static readonly (string Name, string Neighbour, double Share)[] Inferences =
    [
        ("P1", "K1", 0.331),
        ("K2", "S2", 0.272),
        ("T2", "S2", 0.059),
        ("N2", "M2", 0.191),
        ("NU2", "N2", 0.190),
        ("Q1", "O1", 0.191),
    ];

    /// <summary>For each of <see cref="Fitted"/>, those that are inferred from it.</summary>
    private readonly (Constituent Constituent, double Share)[][] _followers;

    /// <param name="candidates">The stronger first.</param>
    /// <param name="hours">From the record's first level to its last.</param>
    public ConstituentChoice(IEnumerable<Constituent> candidates, double hours)
    {
        List<double> strongerSpeeds = [0];
        List<Constituent> fitted = [];
        List<Constituent> unresolved = [];
        foreach (Constituent candidate in candidates)
        {
            double nearest = strongerSpeeds.Min(speed => Math.Abs(speed - candidate.DegreesPerHour));
            List<Constituent> group = nearest * hours >= RayleighDegrees ? fitted : unresolved;
            group.Add(candidate);
            strongerSpeeds.Add(candidate.DegreesPerHour);
        }

        Fitted = fitted;
        _followers = [.. fitted.Select(leader => FollowersOf(leader, unresolved))];
        Inferred = [.. _followers.SelectMany(followers => followers).Select(follower => follower.Constituent)];
        Unresolved = [.. unresolved.Except(Inferred)];
    }

    public IReadOnlyList<Constituent> Fitted { get; }

    public IReadOnlyList<Constituent> Inferred { get; }

    /// <summary>Those that are neither fitted nor inferred.</summary>
    public IReadOnlyList<Constituent> Unresolved { get; }

    /// <summary>Writes the cosine and then the sine of each fitted wave, with those that follow it added in.</summary>
    public void FillTerms(double hours, in NodalCorrections corrections, Span<double> terms)
    {
        for (int i = 0; i < _followers.Length; i++)
        {
            Complex wave = Fitted[i].At(hours, corrections);
            foreach ((Constituent follower, double share) in _followers[i])
            {
                wave += share * follower.At(hours, corrections);
            }

            terms[2 * i] = wave.Real;
            terms[(2 * i) + 1] = wave.Imaginary;
        }
    }

    /// <summary>One fitted wave and those that follow it, from the coefficients of its two terms.</summary>
    public IEnumerable<Harmonic> HarmonicsOf(int index, double cosine, double sine)
    {
        double amplitude = double.Hypot(cosine, sine);
        double phase = ((180 * double.Atan2Pi(sine, cosine)) + 360) % 360;
        yield return new Harmonic(Fitted[index].Name, amplitude, phase);
        foreach ((Constituent follower, double share) in _followers[index])
        {
            yield return new Harmonic(follower.Name, share * amplitude, phase);
        }
    }

    private static (Constituent, double)[] FollowersOf(Constituent leader, List<Constituent> unresolved) =>
        [
            .. from inference in Inferences
            where inference.Neighbour == leader.Name
            join follower in unresolved on inference.Name equals follower.Name
            select (follower, inference.Share),
        ];
}
