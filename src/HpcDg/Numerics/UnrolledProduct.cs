using System.Collections.Concurrent;
using System.IO.Hashing;
using System.Reflection.Emit;
using System.Runtime.InteropServices;

namespace HpcDg.Numerics;

internal unsafe delegate void Product(Lanes* input, Lanes* output);

/// <summary>A matrix, and the consecutive variables on which it acts. The entries are by columns, and the points placement by placement.</summary>
internal sealed record ProductBlock(double[] Entries, int Rows, int[] RowPoints, int[] ColumnPoints)
{
    public int First { get; init; }

    public required int Variables { get; init; }

    public int Multiplications => Entries.Length * (RowPoints.Length / Rows) * Variables;
}

/// <summary>Compiles a small <see cref="LaneMatrix"/> to straight-line code. At low orders its loops would cost more than its arithmetic.</summary>
/// <remarks>It must give the very bits of those loops: a matrix whose size depends on the partition may be unrolled on one rank and not on another.</remarks>
internal static unsafe class UnrolledProduct
{
    /// <summary>Beyond this the loops cost little, and the code would crowd the instruction cache.</summary>
    public const int MostMultiplications = 640;

    /// <summary>The values that may pass from one matrix of a chain to the next. More would not stay in registers.</summary>
    public const int MostChained = 25;

    /// <summary>The sums that fit in registers.</summary>
    const int MostSums = 24;

    /// <summary>With no more columns than this, unrolling pays for any number of variables up to the second.</summary>
    const int FewColumns = 12, ManyVariables = 255;

    /// <summary>By a hash of all that goes into them. A run that is wired anew asks for the same ones again.</summary>
    static readonly ConcurrentDictionary<UInt128, Product> Compiled = new();

    public static int MostVariables(int rows, int columns, int placements)
    {
        int variables = rows > MostSums ? 0 : MostMultiplications / Math.Max(1, rows * columns * placements);
        return variables > 0 && columns <= FewColumns ? ManyVariables : variables;
    }

    /// <summary>One routine that applies all blocks, to data that has <paramref name="stride"/> variables at each point.</summary>
    public static Product Of(int stride, params ProductBlock[] blocks) => Once(stride, blocks, isChain: false, routine =>
    {
        foreach (ProductBlock block in blocks)
            routine.ForEachVariable(block.First, block.Variables, () => routine.Multiply(block, routine.Load, routine.Store));
    });

    /// <summary>One routine that applies each block to the result of the one before, for all variables.</summary>
    public static Product Chain(int variables, ProductBlock[] blocks) => Once(variables, blocks, isChain: true, routine =>
        routine.ForEachVariable(0, variables, () =>
        {
            Func<int, LocalBuilder> values = routine.Load;
            foreach (ProductBlock block in blocks[..^1]) values = routine.Multiply(block, values);
            routine.Multiply(blocks[^1], values, routine.Store);
        }));

    static Product Once(int stride, ProductBlock[] blocks, bool isChain, Action<LaneRoutine> write)
    {
        int[] numbers = [stride, isChain ? 1 : 0, .. blocks.SelectMany(Numbers)];
        UInt128 key = XxHash128.HashToUInt128(MemoryMarshal.AsBytes<int>(numbers));
        return Compiled.GetOrAdd(key, _ => LaneRoutine.Compile<Product>(nameof(UnrolledProduct), stride, write));
    }

    static int[] Numbers(ProductBlock block) =>
    [
        block.Rows, block.First, block.Variables, block.Entries.Length, block.RowPoints.Length,
        .. block.RowPoints, .. block.ColumnPoints, .. MemoryMarshal.Cast<double, int>(block.Entries),
    ];
}
