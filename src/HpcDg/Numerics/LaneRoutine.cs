using System.Reflection.Emit;

namespace HpcDg.Numerics;

/// <summary>
/// Writes straight-line arithmetic on one variable of [point][variable] data, whose values pass from one matrix to the next in registers.
/// The routine's arguments are its input, its output, and perhaps factors that all variables share.
/// </summary>
internal sealed class LaneRoutine
{
    readonly ILGenerator code;
    readonly int stride;

    /// <summary>In a loop, how many bytes the current variable or part of one is from the first.</summary>
    LocalBuilder? offset;
    int variable;

    LaneRoutine(ILGenerator code, int stride) => (this.code, this.stride) = (code, stride);

    /// <param name="stride">The variables at each point.</param>
    public static TRoutine Compile<TRoutine>(string name, int stride, Action<LaneRoutine> write) where TRoutine : Delegate
    {
        // A delegate with a target is called without shuffling its arguments, hence the first.
        Type[] parameters = [typeof(object), .. typeof(TRoutine).GetMethod(nameof(Action.Invoke))!.GetParameters().Select(given => given.ParameterType)];
        var method = new DynamicMethod(name, null, parameters, typeof(LaneRoutine));
        write(new(method.GetILGenerator(), stride));
        method.GetILGenerator().Emit(OpCodes.Ret);
        return method.CreateDelegate<TRoutine>(name);
    }

    /// <summary>Repeats what <paramref name="write"/> writes, for consecutive variables.</summary>
    public void ForEachVariable(int first, int count, Action write)
    {
        variable = first;
        if (count * Registers.LaneBytes == Registers.Bytes)
        {
            write();
            return;
        }
        Label next = code.DefineLabel();
        offset = code.DeclareLocal(typeof(nint));
        code.MarkLabel(next);
        write();
        code.Emit(OpCodes.Ldloc, offset);
        code.Emit(OpCodes.Ldc_I4, Registers.Bytes);
        code.Emit(OpCodes.Add);
        code.Emit(OpCodes.Dup);
        code.Emit(OpCodes.Stloc, offset);
        code.Emit(OpCodes.Ldc_I4, count * Registers.LaneBytes);
        code.Emit(OpCodes.Blt, next);
        offset = null;
    }

    public LocalBuilder Load(int point)
    {
        Address(OpCodes.Ldarg_1, point * stride + variable);
        code.Emit(OpCodes.Ldobj, Registers.Type);
        return Result();
    }

    public void Store(int point, LocalBuilder value)
    {
        Address(OpCodes.Ldarg_2, point * stride + variable);
        code.Emit(OpCodes.Ldloc, value);
        code.Emit(OpCodes.Stobj, Registers.Type);
    }

    public LocalBuilder Add(LocalBuilder a, LocalBuilder b)
    {
        code.Emit(OpCodes.Ldloc, a);
        code.Emit(OpCodes.Ldloc, b);
        code.Emit(OpCodes.Call, Registers.Add);
        return Result();
    }

    /// <summary>The value times one of the factors.</summary>
    public LocalBuilder Scale(LocalBuilder value, int factor)
    {
        code.Emit(OpCodes.Ldloc, value);
        Address(OpCodes.Ldarg_3, factor, offsetMask: Registers.LaneBytes - Registers.Bytes);
        code.Emit(OpCodes.Ldobj, Registers.Type);
        code.Emit(OpCodes.Call, Registers.Multiply);
        return Result();
    }

    /// <summary>Applies a block placement by placement, and hands over each point of the result as soon as it is known.</summary>
    public void Multiply(ProductBlock block, Func<int, LocalBuilder> input, Action<int, LocalBuilder> output)
    {
        int rows = block.Rows, columns = block.Entries.Length / rows;
        var sums = new LocalBuilder[rows];
        for (int placement = 0; placement < block.RowPoints.Length / rows; placement++)
        {
            for (int column = 0; column < columns; column++)
            {
                LocalBuilder value = input(block.ColumnPoints[placement * columns + column]);
                for (int row = 0; row < rows; row++)
                {
                    code.Emit(OpCodes.Ldloc, value);
                    Constant(block.Entries[column * rows + row]);
                    if (column == 0) Constant(0);
                    else code.Emit(OpCodes.Ldloc, sums[row]);
                    code.Emit(OpCodes.Call, Registers.Fma);
                    if (column == 0) sums[row] = Result();
                    else code.Emit(OpCodes.Stloc, sums[row]);
                }
            }
            for (int row = 0; row < rows; row++) output(block.RowPoints[placement * rows + row], sums[row]);
        }
    }

    /// <summary>Applies a block, and keeps its result for the next.</summary>
    public Func<int, LocalBuilder> Multiply(ProductBlock block, Func<int, LocalBuilder> input)
    {
        Dictionary<int, LocalBuilder> result = [];
        Multiply(block, input, result.Add);
        return point => result[point];
    }

    void Constant(double value)
    {
        code.Emit(OpCodes.Ldc_R8, value);
        code.Emit(OpCodes.Call, Registers.Broadcast);
    }

    LocalBuilder Result()
    {
        LocalBuilder value = code.DeclareLocal(Registers.Type);
        code.Emit(OpCodes.Stloc, value);
        return value;
    }

    void Address(OpCode argument, int index, int offsetMask = -1)
    {
        code.Emit(argument);
        if (offset is not null)
        {
            code.Emit(OpCodes.Ldloc, offset);
            code.Emit(OpCodes.Ldc_I4, offsetMask);
            code.Emit(OpCodes.And);
            code.Emit(OpCodes.Add);
        }
        code.Emit(OpCodes.Ldc_I4, index * Registers.LaneBytes);
        code.Emit(OpCodes.Add);
    }
}
