using HpcDg.Meshes;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Batches;

/// <summary>Values that are one to an element, in a row for each batch, and the way to read those across its faces.</summary>
internal sealed unsafe class Neighbours
{
    readonly DgSpace space;
    readonly Halo halo;
    readonly int[] firstFaces;
    readonly int* slots;
    readonly Field onBoundary;

    /// <summary>Collective.</summary>
    public Neighbours(DgSpace space)
    {
        (this.space, firstFaces) = (space, new int[space.Batches.Length + 1]);
        foreach (Batch batch in space.Batches) firstFaces[batch.Index + 1] = firstFaces[batch.Index] + batch.Operator.Faces;
        halo = new(space.Arena, space.Layout, space.Ranks, space.Batches.Length, (side, _) => Slot(side.Element));
        slots = space.Arena.Allocate<int>((long)firstFaces[^1] * Width);
        onBoundary = NewFaceField(1);
        foreach (Batch batch in space.Batches)
        {
            for (int i = 0; i < batch.Operator.Faces * Width; i++)
            {
                var side = new Side(space.Layout.Element(batch, i % Width), i / Width);
                FaceLink link = space.Mesh.Across(side.Element, side.Face);
                slots[(long)FirstFace(batch) * Width + i] =
                    link.IsBoundary ? Slot(side.Element) : link.Rank == space.Ranks.Rank ? Slot(link.Index) : halo.Across(side).FirstSlot;
                Lane(OnBoundary(batch) + side.Face, i % Width) = link.IsBoundary ? 1 : 0;
            }
        }
    }

    /// <summary>A row for each batch, with room for the ghosts.</summary>
    public Field NewField(int variables) => new(space.Arena, halo.Rows, variables);

    /// <summary>A row for each face of each batch.</summary>
    public Field NewFaceField(int variables) => new(space.Arena, firstFaces[^1], variables);

    public Halo.Exchange NewExchange(int variables) => halo.For(space.Arena, variables);

    public int FirstFace(Batch batch) => firstFaces[batch.Index];

    public int Slot(int element) => space.Layout.BatchOf(element).Index * Width + space.Layout.LaneOf(element);

    public int FaceSlot(Side side) => (FirstFace(space.Layout.BatchOf(side.Element)) + side.Face) * Width + space.Layout.LaneOf(side.Element);

    /// <summary>For each face, 1 on a boundary and otherwise 0.</summary>
    public Lanes* OnBoundary(Batch batch) => onBoundary.Row(FirstFace(batch));

    /// <summary>Writes [face][variable]. On a boundary an element meets itself.</summary>
    public void Across(Field field, Batch batch, Lanes* values) => field.Gather(slots + (long)FirstFace(batch) * Width, batch.Operator.Faces, values);
}
