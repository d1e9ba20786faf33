using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Algebra.Matrices;

/// <summary>
/// Products of a row of dense blocks, of floats or doubles, with a vector. Columns are not padded: a load runs on into the next column,
/// and the lanes that do not belong are never stored.
/// </summary>
internal static unsafe class Panel
{
    /// <summary>How many values a kernel may read beyond the last block.</summary>
    public const int Slack = 2 * Width;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddProduct<T>(T* panel, int height, ReadOnlySpan<int> columns, int* starts, double scale, double* x, double* y)
        where T : unmanaged
    {
        if (height == 1)
        {
            double sum = 0;
            foreach (int column in columns)
            {
                for (int j = starts[column], end = starts[column + 1]; j < end; j++) sum += Read(panel++) * x[j];
            }
            *y += scale * sum;
            return;
        }

        int top = 0;
        for (; height - top > Width; top += 2 * Width)
        {
            Lanes upper = Lanes.Zero, lower = Lanes.Zero;
            T* values = panel + top;
            foreach (int column in columns)
            {
                for (double* source = x + starts[column], end = x + starts[column + 1]; source < end; source++, values += height)
                {
                    upper = Fma(Load(values), All(*source), upper);
                    lower = Fma(Load(values + Width), All(*source), lower);
                }
            }
            Add(upper * scale, y + top, Width);
            Add(lower * scale, y + top + Width, height - top - Width);
        }
        if (top >= height) return;

        Lanes rest = Lanes.Zero;
        panel += top;
        foreach (int column in columns)
        {
            for (double* source = x + starts[column], end = x + starts[column + 1]; source < end; source++, panel += height)
                rest = Fma(Load(panel), All(*source), rest);
        }
        Add(rest * scale, y + top, height - top);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddTransposedProduct<T>(
        T* panel, int height, ReadOnlySpan<int> columns, int* starts, double scale, double* x, double* y) where T : unmanaged
    {
        foreach (int column in columns)
        {
            for (int j = starts[column], end = starts[column + 1]; j < end; j++, panel += height)
            {
                int i = 0;
                double sum = 0;
                if (height >= Width)
                {
                    Lanes sums = Lanes.Zero;
                    for (; i + Width <= height; i += Width) sums = Fma(Load(panel + i), Vector512.Load(x + i), sums);
                    sum = Vector512.Sum(sums);
                }
                for (; i < height; i++) sum += Read(panel + i) * x[i];
                y[j] += scale * sum;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Read<T>(T* value) where T : unmanaged => typeof(T) == typeof(float) ? *(float*)value : *(double*)value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Load<T>(T* values) where T : unmanaged
    {
        if (typeof(T) == typeof(double)) return Vector512.Load((double*)values);
        Vector256<float> narrow = Vector256.Load((float*)values);
        return Avx512F.IsSupported
            ? Avx512F.ConvertToVector512Double(narrow)
            : Vector512.Create(Vector256.WidenLower(narrow), Vector256.WidenUpper(narrow));
    }

    /// <summary>Adds the first lanes to memory, and touches nothing beyond them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(Lanes terms, double* target, int count)
    {
        if (count >= Width)
        {
            (Vector512.Load(target) + terms).Store(target);
        }
        else if (Avx512F.IsSupported)
        {
            Lanes mask = FirstLanes(count);
            Avx512F.MaskStore(target, mask, Avx512F.MaskLoad(target, mask, Lanes.Zero) + terms);
        }
        else
        {
            for (int lane = 0; lane < count; lane++) target[lane] += terms[lane];
        }
    }
}
