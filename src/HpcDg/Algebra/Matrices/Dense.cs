using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Algebra.Matrices;

/// <summary>Arithmetic on single blocks, stored by columns.</summary>
internal static unsafe class Dense
{
    public static double Norm(ReadOnlySpan<double> block) => Math.Sqrt(Vectors.LocalDot(block, block));

    /// <summary>C += scale A B, where A and C have this height. <see cref="Panel.Slack"/> values must be readable after A.</summary>
    public static void AddProduct<T>(double scale, ReadOnlySpan<double> a, ReadOnlySpan<T> b, Span<double> c, int height)
        where T : unmanaged
    {
        fixed (double* left = a, result = c)
        fixed (T* right = b)
        {
            if (a.Length == 1 && b.Length == 1)
            {
                *result += scale * *left * Panel.Read(right);
                return;
            }

            int inner = a.Length / height, width = c.Length / height;
            for (int top = 0; top < height; top += 2 * Width)
            {
                int j = 0, rows = height - top;
                for (; j + 3 <= width; j += 3)
                    AddThreeColumns(scale, left + top, right + j * inner, result + j * height + top, height, rows, inner);
                for (; j < width; j++) AddColumn(scale, left + top, right + j * inner, result + j * height + top, height, rows, inner);
            }
        }
    }

    public static void Transpose(ReadOnlySpan<double> block, int height, Span<double> transposed)
    {
        for (int j = 0, width = block.Length / height; j < width; j++)
        {
            for (int i = 0; i < height; i++) transposed[i * width + j] = block[j * height + i];
        }
    }

    public static void Narrow(double scale, ReadOnlySpan<double> block, Span<float> narrow)
    {
        int i = 0;
        for (; i + 2 * Width <= block.Length; i += 2 * Width)
            Vector512.Narrow(scale * Vector512.Create(block[i..]), scale * Vector512.Create(block[(i + Width)..])).CopyTo(narrow[i..]);
        for (; i < block.Length; i++) narrow[i] = (float)(scale * block[i]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static void AddThreeColumns<T>(double scale, double* a, T* b, double* c, int stride, int rows, int inner) where T : unmanaged
    {
        Lanes upper0 = default, upper1 = default, upper2 = default, lower0 = default, lower1 = default, lower2 = default;
        for (int k = 0; k < inner; k++, a += stride, b++)
        {
            Lanes upper = Panel.Load(a), lower = Panel.Load(a + Width);
            Lanes b0 = All(Panel.Read(b)), b1 = All(Panel.Read(b + inner)), b2 = All(Panel.Read(b + 2 * inner));
            upper0 = Fma(upper, b0, upper0);
            lower0 = Fma(lower, b0, lower0);
            upper1 = Fma(upper, b1, upper1);
            lower1 = Fma(lower, b1, lower1);
            upper2 = Fma(upper, b2, upper2);
            lower2 = Fma(lower, b2, lower2);
        }
        Add(scale * upper0, scale * lower0, c, rows);
        Add(scale * upper1, scale * lower1, c + stride, rows);
        Add(scale * upper2, scale * lower2, c + 2 * stride, rows);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static void AddColumn<T>(double scale, double* a, T* b, double* c, int stride, int rows, int inner) where T : unmanaged
    {
        Lanes upper = default, lower = default;
        for (int k = 0; k < inner; k++, a += stride, b++)
        {
            upper = Fma(Panel.Load(a), All(Panel.Read(b)), upper);
            lower = Fma(Panel.Load(a + Width), All(Panel.Read(b)), lower);
        }
        Add(scale * upper, scale * lower, c, rows);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static void Add(Lanes upper, Lanes lower, double* column, int rows)
    {
        Panel.Add(upper, column, rows);
        if (rows > Width) Panel.Add(lower, column + Width, rows - Width);
    }
}
