using CsCheck;

namespace FloodForecast.Testing;

internal static class Seeded
{
    /// <summary>Checks a property on the same generated cases at every run. CsCheck's own seed fixes only the first.</summary>
    public static void Check<T>(this Gen<T> generator, int cases, Action<T> property)
    {
        var random = new PCG(1, 2026);
        for (int i = 0; i < cases; i++)
        {
            generator.Sample(property, seed: new PCG(1, random.Next64()).ToString(), iter: 1, threads: 1);
        }
    }
}
