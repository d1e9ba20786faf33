using System.Runtime.CompilerServices;
using HpcDg.Discretization;
using HpcDg.Discretization.Batches;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Output.Analysis;

/// <summary>The water at eight nodes. Where it is not wet, the velocity means nothing.</summary>
/// <param name="Wet">A mask.</param>
internal readonly record struct WaterRow(Lanes Eta, Lanes U, Lanes V, Lanes Wet);

/// <summary>The present water at the nodes of any method, a row at a time.</summary>
/// <param name="isLinear">Whether the water that moves is as deep as at rest.</param>
internal readonly unsafe struct WaterRows(IEquations equations, bool isLinear)
{
    readonly Field state = equations.State, bed = equations.Bed!;
    readonly Field? wet = equations.Solution.WetNodes();
    readonly Lanes rises = All(isLinear ? 0 : 1);

    public int Count { get; } = equations.Space.Rows;

    public WaterRow this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Lanes* values = state.Row(row);
            Lanes inverse = Lanes.One / Fma(rises, values[0], *bed.Row(row));
            return new(values[0], values[1] * inverse, values[2] * inverse, wet is null ? Lanes.AllBitsSet : *wet.Row(row));
        }
    }
}
