using System.Runtime.Intrinsics;
using HpcDg.Discretization.Batches;
using HpcDg.Physics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Spectral.Water;

/// <summary>The bed at the nodes, and what it makes of their state: eta, the discharge H u and H v, and h times each concentration.</summary>
internal sealed unsafe class NodalWater(WaterMotion motion, Field bed, SpectralSpace space)
{
    /// <summary>The variables of the water itself, which come first.</summary>
    public const int Variables = 3;

    readonly Lanes* eta = space.NewBlock(1), depth = space.NewBlock(1);

    public Field Bed => bed;

    /// <summary>What a conserved variable holds in a row, for each unit of its field.</summary>
    public Lanes Capacity(int variable, Field state, int row) => Capacity(variable, *state.Row(row), *bed.Row(row));

    /// <summary>The least capacity of any variable in a row, which must stay positive.</summary>
    public Lanes Shallowest(Field state, int row) => Min(Capacity(1, state, row), Capacity(state.Variables - 1, state, row));

    public bool IsDry(Field state, NodeBlock block)
    {
        Lanes least = Lanes.One;
        for (int row = block.FirstRow; row < block.FirstRow + block.Rows; row++) least = Min(least, Shallowest(state, row));
        return Vector512.LessThanOrEqualAny(least, Lanes.Zero);
    }

    /// <summary>Turns the fields into the conserved variables, in place.</summary>
    public void ToConserved(Field state)
    {
        for (int row = 0; row < space.Rows; row++)
        {
            for (int v = 1; v < state.Variables; v++) state.Row(row)[v] *= Capacity(v, state, row);
        }
    }

    /// <summary>Writes the fields and then h, for each of some rows.</summary>
    public void ToPrimitives(Field state, int firstRow, int rows, Lanes* primitives)
    {
        nint variables = state.Variables;
        Lanes* conserved = state.Row(firstRow), depths = bed.Row(firstRow);
        for (nint row = 0; row < rows; row++, conserved += variables, primitives += variables + 1)
        {
            Lanes height = depths[row] + conserved[0], inverse = Lanes.One / Capacity(1, conserved[0], depths[row]);
            (primitives[0], primitives[1], primitives[2], primitives[variables]) = (conserved[0], conserved[1] * inverse, conserved[2] * inverse, height);
            for (nint v = Variables; v < variables; v++) primitives[v] = conserved[v] / height;
        }
    }

    /// <summary>Turns one variable at the nodes of a batch into its field, in place.</summary>
    public void ToPrimitive(ElementBatch batch, Field state, int variable, Lanes* values)
    {
        Load(batch, state);
        for (int n = 0; n < space.Element.Nodes; n++) values[n] /= Capacity(variable, eta[n], depth[n]);
    }

    /// <summary>Writes h at the nodes of a batch.</summary>
    public void Heights(ElementBatch batch, Field state, Lanes* heights)
    {
        Load(batch, state);
        for (int n = 0; n < space.Element.Nodes; n++) heights[n] = Capacity(Variables, eta[n], depth[n]);
    }

    /// <summary>Takes from a tracer's h c at the nodes of a batch the bed's share, which is no roughness of the tracer's for a filter to smooth.</summary>
    public void LeaveOutBed(ElementBatch batch, Field state, int variable, Lanes* values)
    {
        if (variable < Variables) return;
        Load(batch, state);
        Lanes content = Lanes.Zero, height = Lanes.Zero;
        for (int n = 0; n < space.Element.Nodes; n++) (content, height) = (content + values[n], height + depth[n] + eta[n]);
        for (int n = 0; n < space.Element.Nodes; n++) values[n] -= content / height * depth[n];
    }

    Lanes Capacity(int variable, Lanes eta, Lanes depth) => variable == 0 ? Lanes.One : variable < Variables && motion.Linear ? depth : depth + eta;

    void Load(ElementBatch batch, Field state)
    {
        space.Gather(batch, state, 0, eta);
        space.Gather(batch, bed, 0, depth);
    }
}
