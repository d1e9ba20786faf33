using System.Reflection;
using System.Runtime.Intrinsics;

namespace HpcDg.Numerics;

/// <summary>
/// The widest vectors that this processor has, for code that is written at run time. Where <see cref="Lanes"/> are wider, each operation
/// on them is a call that the JIT stops inlining in a long method, which is then twenty times slower. So such code takes the lanes in parts.
/// </summary>
internal static class Registers
{
    public const int LaneBytes = LaneArithmetic.Width * sizeof(double);

    static readonly (int Bytes, Type Vector, Type Functions) Widest =
        Vector512.IsHardwareAccelerated ? (Vector512<byte>.Count, typeof(Vector512<double>), typeof(Vector512))
        : Vector256.IsHardwareAccelerated ? (Vector256<byte>.Count, typeof(Vector256<double>), typeof(Vector256))
        : (Vector128<byte>.Count, typeof(Vector128<double>), typeof(Vector128));

    public static int Bytes => Widest.Bytes;

    public static Type Type => Widest.Vector;

    public static MethodInfo Broadcast { get; } = Widest.Functions.GetMethod(nameof(Vector512.Create), genericParameterCount: 0, [typeof(double)])!;

    public static MethodInfo Fma { get; } = Widest.Functions.GetMethod(nameof(Vector512.FusedMultiplyAdd), [Type, Type, Type])!;

    public static MethodInfo Add { get; } = Operator("op_Addition");

    public static MethodInfo Multiply { get; } = Operator("op_Multiply");

    public static MethodInfo Divide { get; } = Operator("op_Division");

    static MethodInfo Operator(string name) => Type.GetMethod(name, [Type, Type])!;
}
