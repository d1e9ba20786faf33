using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using HpcDg.Parallel;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Algebra.Matrices;

/// <summary>Arithmetic on this rank's part of vectors, and the collective products of whole ones.</summary>
internal static class Vectors
{
    extension(Communicator ranks)
    {
        public double Sum(double mine)
        {
            ranks.Reduce(new Span<double>(ref mine), Reduction.Sum);
            return mine;
        }

        public double Max(double mine)
        {
            ranks.Reduce(new Span<double>(ref mine), Reduction.Max);
            return mine;
        }

        public double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => ranks.Sum(LocalDot(x, y));

        public double Norm(ReadOnlySpan<double> x) => Math.Sqrt(ranks.Dot(x, x));
    }

    public static double LocalDot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        ReadOnlySpan<Lanes> wideX = MemoryMarshal.Cast<double, Lanes>(x), wideY = MemoryMarshal.Cast<double, Lanes>(y);
        Lanes sums = Lanes.Zero;
        for (int i = 0; i < wideX.Length; i++) sums = Fma(wideX[i], wideY[i], sums);
        double sum = Vector512.Sum(sums);
        for (int i = wideX.Length * Width; i < x.Length; i++) sum += x[i] * y[i];
        return sum;
    }

    /// <summary>y = a x + b y.</summary>
    public static void Combine(double a, ReadOnlySpan<double> x, double b, Span<double> y)
    {
        ReadOnlySpan<Lanes> wideX = MemoryMarshal.Cast<double, Lanes>(x);
        Span<Lanes> wideY = MemoryMarshal.Cast<double, Lanes>(y);
        for (int i = 0; i < wideX.Length; i++) wideY[i] = Fma(All(a), wideX[i], b * wideY[i]);
        for (int i = wideX.Length * Width; i < x.Length; i++) y[i] = a * x[i] + b * y[i];
    }

    /// <summary>y += a x.</summary>
    public static void AddScaled(double a, ReadOnlySpan<double> x, Span<double> y) => Combine(a, x, 1, y);

    public static void Scale(double a, Span<double> x) => Combine(a, x, 0, x);
}
