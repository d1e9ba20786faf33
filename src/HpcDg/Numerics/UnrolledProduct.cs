using System.Collections.Concurrent;
using System.IO.Hashing;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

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
internal static unsafe class UnrolledProduct
{
    /// <summary>Beyond this the loops cost little, and the code would crowd the instruction cache.</summary>
    public const int MostMultiplications = 640;

    /// <summary>The sums that fit in registers.</summary>
    const int MostSums = 24;

    static readonly MethodInfo Broadcast = new Func<double, Lanes>(Vector512.Create).Method;
    static readonly MethodInfo Fma = new Func<Lanes, Lanes, Lanes, Lanes>(Vector512.FusedMultiplyAdd).Method;

    /// <summary>By a hash of all that goes into them. A run that is wired anew asks for the same ones again.</summary>
    static readonly ConcurrentDictionary<UInt128, Product> Compiled = new();

    public static int MostVariables(int rows, int multiplications) => rows > MostSums ? 0 : MostMultiplications / Math.Max(1, multiplications);

    /// <summary>One routine that applies all blocks, to data that has <paramref name="stride"/> variables at each point.</summary>
    public static Product Of(int stride, params ProductBlock[] blocks)
    {
        int[] numbers = [stride, .. blocks.SelectMany(Numbers)];
        return Compiled.GetOrAdd(XxHash128.HashToUInt128(MemoryMarshal.AsBytes<int>(numbers)), _ => Compile(stride, blocks));
    }

    static int[] Numbers(ProductBlock block) =>
    [
        block.Rows, block.First, block.Variables, block.Entries.Length, block.RowPoints.Length,
        .. block.RowPoints, .. block.ColumnPoints, .. MemoryMarshal.Cast<double, int>(block.Entries),
    ];

    static Product Compile(int stride, ProductBlock[] blocks)
    {
        // A delegate with a target is called without shuffling its arguments, hence the first.
        var method = new DynamicMethod(nameof(UnrolledProduct), null, [typeof(object), typeof(Lanes*), typeof(Lanes*)], typeof(UnrolledProduct));
        ILGenerator code = method.GetILGenerator();
        foreach (ProductBlock block in blocks) Multiply(code, block, stride);
        code.Emit(OpCodes.Ret);
        return method.CreateDelegate<Product>(blocks);
    }

    static void Multiply(ILGenerator code, ProductBlock block, int stride)
    {
        (double[] entries, int rows, int[] rowPoints, int[] columnPoints) = block;
        int columns = entries.Length / rows, placements = rowPoints.Length / rows;
        for (int placement = 0; placement < placements; placement++)
        {
            foreach (int[] together in Enumerable.Range(block.First, block.Variables).Chunk(Math.Max(1, MostSums / 2 / rows)))
            {
                LocalBuilder[][] sums = [.. together.Select(_ => Enumerable.Range(0, rows).Select(_ => code.DeclareLocal(typeof(Lanes))).ToArray())];
                for (int column = 0; column < columns; column++)
                {
                    foreach ((int k, int variable) in together.Index())
                        AddColumn(code, entries.AsSpan(column * rows, rows), columnPoints[placement * columns + column] * stride + variable, sums[k]);
                }
                foreach ((int k, int variable) in together.Index())
                {
                    for (int row = 0; row < rows; row++) Store(code, sums[k][row], rowPoints[placement * rows + row] * stride + variable);
                }
            }
        }
    }

    static void AddColumn(ILGenerator code, ReadOnlySpan<double> column, int source, LocalBuilder[] sums)
    {
        LocalBuilder value = code.DeclareLocal(typeof(Lanes));
        Address(code, OpCodes.Ldarg_1, source);
        code.Emit(OpCodes.Ldobj, typeof(Lanes));
        code.Emit(OpCodes.Stloc, value);
        for (int row = 0; row < column.Length; row++)
        {
            code.Emit(OpCodes.Ldloc, value);
            code.Emit(OpCodes.Ldc_R8, column[row]);
            code.Emit(OpCodes.Call, Broadcast);
            code.Emit(OpCodes.Ldloc, sums[row]);
            code.Emit(OpCodes.Call, Fma);
            code.Emit(OpCodes.Stloc, sums[row]);
        }
    }

    static void Store(ILGenerator code, LocalBuilder sum, int target)
    {
        Address(code, OpCodes.Ldarg_2, target);
        code.Emit(OpCodes.Ldloc, sum);
        code.Emit(OpCodes.Stobj, typeof(Lanes));
    }

    static void Address(ILGenerator code, OpCode argument, int index)
    {
        code.Emit(argument);
        code.Emit(OpCodes.Ldc_I4, index * sizeof(Lanes));
        code.Emit(OpCodes.Add);
    }
}
