using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics.LinearAlgebra;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Numerics;

/// <summary>Which points of the output and of the input one copy of a matrix joins.</summary>
internal readonly record struct Placement(IEnumerable<int> Rows, IEnumerable<int> Columns);

/// <summary>
/// A small dense matrix that acts alike on every lane and variable of [point][variable] data. Placed once it is a triangle's
/// operator; placed on each line of a quad it is one pass of sum factorisation; placed on each face it takes traces.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class LaneMatrix : ILaneMap
{
    readonly int rows, columns, placements;
    readonly double[] entries;
    readonly int[] rowPoints, columnPoints;

    /// <summary>By the number of variables, as far as unrolling pays; each is compiled when first used.</summary>
    readonly Product?[] unrolled;

    public LaneMatrix(Matrix<double> matrix)
        : this(matrix, [new(Enumerable.Range(0, matrix.RowCount), Enumerable.Range(0, matrix.ColumnCount))])
    {
    }

    public LaneMatrix(Matrix<double> matrix, IReadOnlyList<Placement> places)
    {
        (rows, columns, placements, entries) = (matrix.RowCount, matrix.ColumnCount, places.Count, Pinned(matrix.ToColumnMajorArray()));
        rowPoints = Pinned([.. places.SelectMany(place => place.Rows)]);
        columnPoints = Pinned([.. places.SelectMany(place => place.Columns)]);
        if (rowPoints.Length != rows * placements || columnPoints.Length != columns * placements)
            throw new ArgumentException("Each placement must have the size of the matrix.", nameof(places));
        unrolled = new Product[UnrolledProduct.MostVariables(rows, columns, placements) + 1];
    }

    /// <summary>The matrix as generated code takes it, for one variable.</summary>
    public ProductBlock Block => new(entries, rows, rowPoints, columnPoints) { Variables = 1 };

    /// <summary>The same matrix on consecutive runs of points.</summary>
    public static LaneMatrix Repeated(Matrix<double> matrix, int times) => new(matrix, [.. Enumerable.Range(0, times).Select(k => new Placement(
        Enumerable.Range(k * matrix.RowCount, matrix.RowCount), Enumerable.Range(k * matrix.ColumnCount, matrix.ColumnCount)))]);

    /// <summary>Input and output must not overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Apply(Lanes* input, Lanes* output, int variables)
    {
        if (variables < unrolled.Length) (unrolled[variables] ?? Unroll(variables))(input, output);
        else Tiles(input, output, variables, variables);
    }

    /// <summary>By loops, on the first variables of data that has <paramref name="stride"/> at each point.</summary>
    public void Tiles(Lanes* input, Lanes* output, int variables, int stride)
    {
        int done = 0;
        // Without AVX-512 there are registers for six sums and the value of one variable.
        for (; done < variables && !Vector512.IsHardwareAccelerated; done++) Bands<One>(input + done, output + done, stride);
        for (; done + 3 <= variables; done += 3) Bands<Three>(input + done, output + done, stride);
        if (variables - done == 2) Bands<Two>(input + done, output + done, stride);
        if (variables - done == 1) Bands<One>(input + done, output + done, stride);
    }

    /// <summary>Null if unrolling does not pay for so many variables.</summary>
    public ProductBlock? ToUnroll(int variables) => variables < unrolled.Length ? Block with { Variables = variables } : null;

    /// <summary>All placements as one matrix, over so many points of the output and of the input.</summary>
    public Matrix<double> ToMatrix(int outputs, int inputs)
    {
        Matrix<double> whole = Matrix<double>.Build.Dense(outputs, inputs);
        for (int k = 0; k < placements; k++)
        {
            for (int i = 0; i < entries.Length; i++) whole[rowPoints[k * rows + i % rows], columnPoints[k * columns + i / rows]] = entries[i];
        }
        return whole;
    }

    void ILaneMap.Apply(Lanes* input, Lanes* output, int variables, Lanes* scratch) => Apply(input, output, variables);

    Product Unroll(int variables) => unrolled[variables] = UnrolledProduct.Of(variables, ToUnroll(variables)!);

    static T[] Pinned<T>(T[] values)
    {
        T[] copy = GC.AllocateUninitializedArray<T>(values.Length, pinned: true);
        values.CopyTo(copy, 0);
        return copy;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static T* Start<T>(T[] pinned) where T : unmanaged => (T*)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(pinned));

    /// <summary>Cuts the rows into bands with eight to twelve independent sums, which hide the latency of the multiply-add.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void Bands<TVariables>(Lanes* input, Lanes* output, int stride) where TVariables : struct, ICount
    {
        for (int row = 0; row < rows;)
        {
            row += (rows - row) switch
            {
                > 5 and not (7 or 8) when !Vector512.IsHardwareAccelerated => Band<Six, TVariables>(row, input, output, stride),
                >= 8 when TVariables.Value == 1 && Vector512.IsHardwareAccelerated => Band<Eight, TVariables>(row, input, output, stride),
                6 when TVariables.Value == 1 => Band<Six, TVariables>(row, input, output, stride),
                5 when !Vector512.IsHardwareAccelerated => Band<Five, TVariables>(row, input, output, stride),
                5 or 9 or 10 or 15 when TVariables.Value == 2 => Band<Five, TVariables>(row, input, output, stride),
                1 => Band<One, TVariables>(row, input, output, stride),
                2 => Band<Two, TVariables>(row, input, output, stride),
                3 or 5 or 6 or 9 => Band<Three, TVariables>(row, input, output, stride),
                _ => Band<Four, TVariables>(row, input, output, stride),
            };
        }
    }

    /// <summary>The JIT keeps only the sums that a tile of this size needs, all in registers. Returns the rows done.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    int Band<TRows, TVariables>(int firstRow, Lanes* input, Lanes* output, nint stride)
        where TRows : struct, ICount where TVariables : struct, ICount
    {
        double* firstEntry = Start(entries) + firstRow;
        int* firstTarget = Start(rowPoints) + firstRow, firstSource = Start(columnPoints);
        nint height = rows, width = columns;
        for (int* source = firstSource, target = firstTarget, last = source + width * placements; source < last; target += height)
        {
            Lanes s0 = default, s1 = default, s2 = default, s3 = default, s4 = default, s5 = default;
            Lanes s6 = default, s7 = default, s8 = default, s9 = default, s10 = default, s11 = default;
            double* a = firstEntry;
            for (int* end = source + width; source < end; source++, a += height)
            {
                Lanes* x = input + *source * stride;
                Lanes u = x[0], v = TVariables.Value > 1 ? x[1] : u, w = TVariables.Value > 2 ? x[2] : u;
                Add<TVariables>(a[0], u, v, w, ref s0, ref s1, ref s2);
                if (TRows.Value > 1) Add<TVariables>(a[1], u, v, w, ref s3, ref s4, ref s5);
                if (TRows.Value > 2) Add<TVariables>(a[2], u, v, w, ref s6, ref s7, ref s8);
                if (TRows.Value > 3) Add<TVariables>(a[3], u, v, w, ref s9, ref s10, ref s11);
                // Fewer variables leave sums free for more rows.
                if (TRows.Value == 5) Add<TVariables>(a[4], u, v, w, ref s2, ref s5, ref s8);
                if (TRows.Value > 5) (s1, s4) = (Fma(All(a[4]), u, s1), Fma(All(a[5]), u, s4));
                if (TRows.Value > 6) (s7, s10) = (Fma(All(a[6]), u, s7), Fma(All(a[7]), u, s10));
            }
            Store<TVariables>(output + target[0] * stride, s0, s1, s2);
            if (TRows.Value > 1) Store<TVariables>(output + target[1] * stride, s3, s4, s5);
            if (TRows.Value > 2) Store<TVariables>(output + target[2] * stride, s6, s7, s8);
            if (TRows.Value > 3) Store<TVariables>(output + target[3] * stride, s9, s10, s11);
            if (TRows.Value == 5) Store<TVariables>(output + target[4] * stride, s2, s5, s8);
            if (TRows.Value > 5) (output[target[4] * stride], output[target[5] * stride]) = (s1, s4);
            if (TRows.Value > 6) (output[target[6] * stride], output[target[7] * stride]) = (s7, s10);
        }
        GC.KeepAlive(this);
        return TRows.Value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static void Add<TVariables>(double entry, Lanes u, Lanes v, Lanes w, ref Lanes first, ref Lanes second, ref Lanes third)
        where TVariables : struct, ICount
    {
        Lanes factor = All(entry);
        first = Fma(factor, u, first);
        if (TVariables.Value > 1) second = Fma(factor, v, second);
        if (TVariables.Value > 2) third = Fma(factor, w, third);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static void Store<TVariables>(Lanes* to, Lanes first, Lanes second, Lanes third) where TVariables : struct, ICount
    {
        to[0] = first;
        if (TVariables.Value > 1) to[1] = second;
        if (TVariables.Value > 2) to[2] = third;
    }

    /// <summary>A number that the JIT knows.</summary>
    interface ICount
    {
        static abstract int Value { get; }
    }

    struct One : ICount { public static int Value => 1; }

    struct Two : ICount { public static int Value => 2; }

    struct Three : ICount { public static int Value => 3; }

    struct Four : ICount { public static int Value => 4; }

    struct Five : ICount { public static int Value => 5; }

    struct Six : ICount { public static int Value => 6; }

    struct Eight : ICount { public static int Value => 8; }
}
