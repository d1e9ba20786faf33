using System.Runtime.CompilerServices;
using HpcDg.Discretization.Elements;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Batches;

/// <summary>A face whose flux comes from a <see cref="SideBatch"/>, and the slot of the flux at its first point.</summary>
internal readonly record struct Patch(int Face, int Lane, int Slot);

/// <summary>All faces of one batch. Every lane is treated as if it met an element of its own degree; the exceptions are then patched.</summary>
internal sealed unsafe class BatchFaces(BatchLayout layout, Batch batch, long firstPoint, FaceGeometry* geometry, int* outerSlots)
    : FaceSet(batch.Operator.Faces, batch.Operator.FaceRule, firstPoint, geometry)
{
    int* located;
    int locatedVariables;

    public Batch Batch => batch;

    public ReadOnlySpan<int> OuterSlots => new(outerSlots, Points * Width);

    public Patch[] Patches { get; set; } = [];

    public override Side Side(int face, int lane) => new(layout.Element(batch, lane), face);

    /// <summary>Speeds up the traces of fields like this one, with room for an offset for each point and lane.</summary>
    public void Locate(Field field, int* room)
    {
        field.Locate(outerSlots, Points, located = room);
        locatedVariables = field.Variables;
    }

    public override void Trace(Field field, Lanes* inner, Lanes* outer, Lanes* scratch)
    {
        ElementOperator op = batch.Operator;
        if (field.Variables == locatedVariables) field.GatherLocated(located, op.FacePoints, op.OuterTrace is null ? outer : scratch);
        else field.Gather(outerSlots, op.FacePoints, op.OuterTrace is null ? outer : scratch);
        op.InnerTrace.Apply(field.Of(batch), inner, field.Variables);
        op.OuterTrace?.Apply(scratch, outer, field.Variables);
    }

    /// <summary>Collects those of the neighbours' face nodes and variables that are wanted.</summary>
    public void GatherOuter(Field field, bool* wanted, Lanes* output) => field.Gather(outerSlots, Points, wanted, output);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Patch(Field sideFluxes, Lanes* fluxes)
    {
        int count = PointsPerFace * sideFluxes.Variables;
        foreach ((int face, int lane, int slot) in Patches)
        {
            double* from = sideFluxes.At(slot);
            for (int i = 0; i < count; i++) Lane(fluxes + face * count + i, lane) = from[i * Width];
        }
    }
}
