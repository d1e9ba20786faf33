using CsCheck;

namespace HpcDg.Tests.Meshes;

internal static class Seeded
{
    /// <summary>Checks a property on the same samples in every run. CsCheck's own seed fixes only the first.</summary>
    public static void Check<T>(Gen<T> samples, int count, Action<T> property)
    {
        var random = new PCG(1, 2);
        for (int k = 0; k < count; k++) property(samples.Generate(random, null, out _));
    }
}
