using HpcDg.Discretization.Batches;
using HpcDg.Numerics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Diffusion;

/// <summary>How the current batch splits each of its faces with its neighbours, for each species.</summary>
internal sealed unsafe class FaceSplits(DiffusionScheme scheme, Medium medium, FaceLinks links, Field conductances, Arena arena)
{
    readonly int count = conductances.Variables;
    readonly FaceSplit* splits = arena.Allocate<FaceSplit>(ShapeGeometry.MostCorners * conductances.Variables);
    readonly Lanes* other = arena.Allocate<Lanes>(ShapeGeometry.MostCorners * conductances.Variables);
    Lanes* own;
    int stride;

    public ref readonly FaceSplit this[nint face, nint species] => ref splits[face * count + species];

    /// <summary>A face's conductance, as its element sees it.</summary>
    public Lanes Own(int face, int species) => Abs(own[face * stride + species]);

    public Lanes Other(int face, int species) => Abs(other[face * count + species]);

    /// <summary>Makes a batch the current one.</summary>
    public void Load(Batch batch)
    {
        own = links.Own(conductances, batch);
        stride = batch.Operator.FaceRule.Count * count;
        links.AcrossFaces(conductances, batch, other);
        // The one-sided schemes need a penalty only to rule out stray null modes, so theirs does not grow with the degree.
        double share = 0.5 / medium.Elements[batch].Bounds.Constant;
        for (int face = 0, i = 0; face < batch.Operator.Faces; face++)
        {
            for (Lanes* mine = own + face * stride, end = mine + count; mine < end; mine++, i++)
                splits[i] = scheme == DiffusionScheme.Ip ? FaceSplit.Averaged(*mine, other[i]) : FaceSplit.OneSided(*mine, other[i], share);
        }
    }
}
