using System.Runtime.CompilerServices;
using HpcDg.Numerics;

namespace HpcDg.Discretization.LowerOrders;

/// <summary>A linear map of [point][variable] data in which each variable has the matrix of its own degree.</summary>
internal sealed unsafe class RaggedMap
{
    readonly (int First, Product Product)[] runs;

    /// <param name="matrixOf">Null for a degree whose variables are left alone.</param>
    public RaggedMap(int[] degrees, Func<int, LaneMatrix?> matrixOf)
    {
        Dictionary<int, LaneMatrix?> matrices = degrees.Distinct().ToDictionary(degree => degree, matrixOf);
        List<(int, Product)> found = [];
        for (int first = 0, count; first < degrees.Length; first += count)
        {
            count = degrees.Skip(first).TakeWhile(degree => degree == degrees[first]).Count();
            if (matrices[degrees[first]] is { } matrix) found.Add((first, matrix.OnSome(count, degrees.Length)));
        }
        runs = [.. found];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Apply(Lanes* input, Lanes* output)
    {
        foreach ((int first, Product product) in runs) product(input + first, output + first);
    }
}
