using CsCheck;

namespace HpcDg.Tests.Support;

internal static class Seeded
{
    /// <summary>Checks a property on the same samples in every run. CsCheck's own seed fixes only the first.</summary>
    public static void Check<T>(this Gen<T> samples, int count, Action<T> property)
    {
        var random = new PCG(1, 2);
        for (int k = 0; k < count; k++)
        {
            T sample = samples.Generate(random, null, out _);
            if (Record.Exception(() => property(sample)) is { } failure) Assert.Fail($"{CsCheck.Check.Print(sample)}\n{failure}");
        }
    }

    public static void Check<T1, T2>(this Gen<(T1, T2)> samples, int count, Action<T1, T2> property) =>
        samples.Check(count, sample => property(sample.Item1, sample.Item2));
}
