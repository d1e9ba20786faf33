using System.Runtime.CompilerServices;
using HpcDg.Formulas;
using HpcDg.Numerics;

namespace HpcDg.Discretization.Batches;

/// <summary>Formulas at a fixed set of points, with all that depends on place alone worked out once.</summary>
internal sealed unsafe class TabulatedFunction
{
    readonly PointFunction function;
    readonly Field table;

    public TabulatedFunction(Arena arena, long rows, PointFunction function) : this(function, new Field(arena, rows, function.TableWidth))
    {
    }

    TabulatedFunction(PointFunction function, Field table) => (this.function, this.table) = (function, table);

    public int Outputs => function.Outputs;

    /// <summary>Whether <see cref="Tabulate"/> has anything to do.</summary>
    public bool DependsOnPlace => table.Variables > 0;

    public void Tabulate(long firstRow, int rows, Lanes* places) => function.Tabulate(places, rows, table.Row(firstRow));

    public void SetTime(double time) => function.SetTime(time);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Evaluate(long firstRow, int rows, Lanes* state, Lanes* outputs) => function.Evaluate(table.Row(firstRow), state, rows, outputs);

    /// <summary>The same function, computing only its first outputs.</summary>
    public TabulatedFunction Leading(int count) => new(function.Leading(count), table);
}
