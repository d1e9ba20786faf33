using System.Runtime.CompilerServices;
using HpcDg.Numerics;

namespace HpcDg.Discretization.LowerOrders;

/// <summary>
/// A linear map of [point][variable] data in which each variable has the matrix of its own degree. The small ones are compiled into one
/// routine: a call for each would cost what their size saves.
/// </summary>
internal sealed unsafe class RaggedMap
{
    readonly Product small;
    readonly (LaneMatrix Matrix, int First, int Count)[] large;
    readonly int variables;

    /// <param name="matrixOf">Null for a degree whose variables are left alone.</param>
    public RaggedMap(int[] degrees, Func<int, LaneMatrix?> matrixOf)
    {
        Dictionary<int, LaneMatrix?> matrices = degrees.Distinct().ToDictionary(degree => degree, matrixOf);
        (List<ProductBlock> blocks, List<(LaneMatrix, int, int)> rest, int room) = ([], [], UnrolledProduct.MostMultiplications);
        for (int first = 0, count; first < degrees.Length; first += count)
        {
            count = degrees.Skip(first).TakeWhile(degree => degree == degrees[first]).Count();
            if (matrices[degrees[first]] is not { } matrix) continue;
            if (matrix.ToUnroll(count) is { } block && (room -= matrix.Block.Multiplications) >= 0) blocks.Add(block with { First = first });
            else rest.Add((matrix, first, count));
        }
        (small, large, variables) = (UnrolledProduct.Of(degrees.Length, [.. blocks]), [.. rest], degrees.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Apply(Lanes* input, Lanes* output)
    {
        small(input, output);
        foreach ((LaneMatrix matrix, int first, int count) in large) matrix.Tiles(input + first, output + first, count, variables);
    }
}
