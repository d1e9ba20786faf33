using System.Diagnostics;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.Intrinsics;
using HpcDg.Numerics;

namespace HpcDg.Formulas;

/// <summary>A compiled loop over one point or more.</summary>
internal unsafe delegate void LaneLoop(Lanes* place, Lanes* state, Lanes* scratch, Lanes* outputs, double* uniforms, int points, Lookup[] data);

/// <summary>Writes a run of operations as IL. Expression trees end in the same IL, but start more slowly and have no pointers.</summary>
internal static unsafe class LoopCompiler
{
    const byte Points = (byte)Store.Uniforms + 1, Data = Points + 1;

    static readonly Type[] Parameters = [typeof(Lanes*), typeof(Lanes*), typeof(Lanes*), typeof(Lanes*), typeof(double*), typeof(int), typeof(Lookup[])];
    static readonly MethodInfo Broadcast = new Func<double, Lanes>(Vector512.Create).Method;

    delegate Lanes UnaryByReference(in Lanes x);

    delegate Lanes BinaryByReference(in Lanes x, in Lanes y);

    /// <summary>The JIT stops inlining in a method with too many locals, and without AVX-512 each operation takes several.</summary>
    public static int MostOperations => Vector512.IsHardwareAccelerated ? 128 : 48;

    /// <summary>Cuts operations into runs that are short enough for one loop each.</summary>
    public static IEnumerable<Expr[]> Runs(IEnumerable<Expr> operations)
    {
        int total = 0;
        return operations.GroupBy(node => (total += Weight(node.Operation)) / MostOperations, (_, run) => run.ToArray());
    }

    /// <param name="operations">Each after those of its operands that are among them.</param>
    /// <param name="slots">Where to load the other operands, and to store the operations that are wanted later.</param>
    /// <param name="widths">The lanes for each point in each <see cref="Store"/> that has points.</param>
    /// <param name="data">What the loop will be given to look values up in.</param>
    public static LaneLoop Compile(Expr[] operations, Dictionary<Expr, Slot> slots, int[] widths, Lookup[] data)
    {
        var method = new DynamicMethod("Formula", typeof(void), Parameters, typeof(LoopCompiler).Module, skipVisibility: true);
        ILGenerator il = method.GetILGenerator();
        Label nextPoint = il.DefineLabel();
        il.MarkLabel(nextPoint);

        Dictionary<Expr, LocalBuilder> locals = [];
        foreach (Expr node in operations)
        {
            MethodInfo function = Implementation(node);
            bool byReference = function.GetParameters()[0].ParameterType.IsByRef;
            foreach (Expr operand in node.Operands)
            {
                if (locals.TryGetValue(operand, out LocalBuilder? local)) il.Emit(OpCodes.Ldloc, local);
                else Load(il, slots[operand]);
                if (byReference) TakeAddress(il);
            }
            if (node.Lookup is { } lookup) LoadData(il, Array.IndexOf(data, lookup), node.Operands.Length);
            il.Emit(OpCodes.Call, function);
            il.Emit(OpCodes.Stloc, locals[node] = il.DeclareLocal(typeof(Lanes)));
            if (slots.TryGetValue(node, out Slot? slot)) Save(il, locals[node], slot);
        }

        for (byte store = 0; store < widths.Length; store++) Advance(il, store, widths[store] * sizeof(Lanes));
        Advance(il, Points, -1);
        il.Emit(OpCodes.Ldarg_S, Points);
        il.Emit(OpCodes.Brtrue, nextPoint);
        il.Emit(OpCodes.Ret);
        return method.CreateDelegate<LaneLoop>();
    }

    /// <summary>As how many plain operations one counts towards <see cref="MostOperations"/>.</summary>
    static int Weight(Operation operation) => operation switch
    {
        _ when Vector512.IsHardwareAccelerated => 1,
        Operation.Min or Operation.Max or Operation.If => 4,
        Operation.Less or Operation.LessOrEqual or Operation.Equal or Operation.NotEqual => 2,
        _ => 1,
    };

    static void Load(ILGenerator il, Slot slot)
    {
        bool uniform = slot.Store == Store.Uniforms;
        Offset(il, (byte)slot.Store, slot.Index * (uniform ? sizeof(double) : sizeof(Lanes)));
        il.Emit(OpCodes.Ldobj, uniform ? typeof(double) : typeof(Lanes));
        if (uniform) il.Emit(OpCodes.Call, Broadcast);
    }

    static void LoadData(ILGenerator il, int index, int arguments)
    {
        if (arguments == 1) il.Emit(OpCodes.Dup);
        il.Emit(OpCodes.Ldarg_S, Data);
        il.Emit(OpCodes.Ldc_I4, index);
        il.Emit(OpCodes.Ldelem_Ref);
    }

    static void TakeAddress(ILGenerator il)
    {
        LocalBuilder copy = il.DeclareLocal(typeof(Lanes));
        il.Emit(OpCodes.Stloc, copy);
        il.Emit(OpCodes.Ldloca, copy);
    }

    static void Save(ILGenerator il, LocalBuilder value, Slot slot)
    {
        Offset(il, (byte)slot.Store, slot.Index * sizeof(Lanes));
        il.Emit(OpCodes.Ldloc, value);
        il.Emit(OpCodes.Stobj, typeof(Lanes));
    }

    static void Advance(ILGenerator il, byte argument, int by)
    {
        Offset(il, argument, by);
        il.Emit(OpCodes.Starg_S, argument);
    }

    static void Offset(ILGenerator il, byte argument, int by)
    {
        il.Emit(OpCodes.Ldarg_S, argument);
        il.Emit(OpCodes.Ldc_I4, by);
        il.Emit(OpCodes.Add);
    }

    static MethodInfo Implementation(Expr node) => node.Operation switch
    {
        Operation.Add => Binary(Vector512.Add),
        Operation.Subtract => Binary(Vector512.Subtract),
        Operation.Multiply => Binary(Vector512.Multiply),
        Operation.Divide => Binary(Vector512.Divide),
        Operation.Negate => Unary(Vector512.Negate),
        Operation.Pow when node.Operands[1].Constant is >= -LaneMath.ModerateExponent and <= LaneMath.ModerateExponent =>
            new BinaryByReference(LaneMath.ModeratePow).Method,
        Operation.Pow => new BinaryByReference(LaneMath.Pow).Method,
        Operation.Less => Binary(LaneMath.Less),
        Operation.LessOrEqual => Binary(LaneMath.LessOrEqual),
        Operation.Equal => Binary(LaneMath.Equal),
        Operation.NotEqual => Binary(LaneMath.NotEqual),
        Operation.If => new Func<Lanes, Lanes, Lanes, Lanes>(LaneMath.If).Method,
        Operation.Min => Binary(Vector512.Min),
        Operation.Max => Binary(Vector512.Max),
        Operation.Abs => Unary(Vector512.Abs),
        Operation.Sqrt => Unary(Vector512.Sqrt),
        Operation.Exp => new UnaryByReference(LaneMath.Exp).Method,
        Operation.Log => new UnaryByReference(LaneMath.Log).Method,
        Operation.Log10 => new UnaryByReference(LaneMath.Log10).Method,
        Operation.Sin => new UnaryByReference(LaneMath.Sin).Method,
        Operation.Cos => new UnaryByReference(LaneMath.Cos).Method,
        Operation.Tan => Unary(LaneMath.Tan),
        Operation.Sinh => new UnaryByReference(LaneMath.Sinh).Method,
        Operation.Cosh => new UnaryByReference(LaneMath.Cosh).Method,
        Operation.Tanh => new UnaryByReference(LaneMath.Tanh).Method,
        Operation.Atan2 => Binary(LaneMath.Atan2),
        Operation.Erf => Unary(LaneMath.Erf),
        Operation.Erfc => Unary(LaneMath.Erfc),
        Operation.Mod => Binary(LaneMath.Mod),
        Operation.Lookup => new Func<Lanes, Lanes, Lookup, Lanes>(Lookup.ByLane).Method,
        _ => throw new UnreachableException($"{node.Operation} is loaded, not computed."),
    };

    static MethodInfo Unary(Func<Lanes, Lanes> function) => function.Method;

    static MethodInfo Binary(Func<Lanes, Lanes, Lanes> function) => function.Method;
}
