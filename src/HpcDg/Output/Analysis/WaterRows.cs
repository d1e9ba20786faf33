using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HpcDg.Discretization;
using HpcDg.Discretization.Batches;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Output.Analysis;

/// <summary>The water at eight nodes. Where it is not wet, the velocity means nothing.</summary>
/// <param name="Wet">A mask.</param>
internal readonly record struct WaterRow(Lanes Eta, Lanes U, Lanes V, Lanes Wet);

/// <summary>The present water at the nodes of any method, a row at a time.</summary>
/// <param name="leastDepth">Water no deeper than this counts as dry. Null for the linear equations, which are wet everywhere.</param>
internal readonly unsafe struct WaterRows(IEquations equations, double? leastDepth)
{
    readonly Field state = equations.State, bed = equations.Bed!;
    readonly Lanes least = All(leastDepth ?? double.NegativeInfinity), rises = All(leastDepth is null ? 0 : 1);

    public int Count { get; } = equations.Space.Rows;

    public WaterRow this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Lanes* values = state.Row(row);
            Lanes column = Fma(rises, values[0], *bed.Row(row)), inverse = Lanes.One / column;
            return new(values[0], values[1] * inverse, values[2] * inverse, Vector512.GreaterThan(column, least));
        }
    }
}
