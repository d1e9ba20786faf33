using HpcDg.Algebra.Matrices;
using HpcDg.Discretization.Batches;
using HpcDg.Numerics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.FiniteVolumes;

/// <summary>
/// A cell with one neighbour has no gradient of its own, and that of a triangle with two makes a flow along the boundary unstable. Such
/// a cell takes the mean gradient of the neighbours that have enough, which is still exact for a linear field.
/// </summary>
internal sealed unsafe class BorrowedGradients
{
    readonly Neighbours neighbours;
    readonly Workspace work;
    readonly Halo.Exchange halo;
    readonly Field lenders, borrowed;

    /// <summary>Collective.</summary>
    /// <param name="counts">How many neighbours each cell has.</param>
    public BorrowedGradients(DgSpace space, Workspace work, Neighbours neighbours, Field counts)
    {
        (this.neighbours, this.work, halo) = (neighbours, work, neighbours.NewExchange(2 * work.Variables));
        lenders = neighbours.NewFaceField(1);
        Batches = [.. space.Batches.Where(batch => batch.Operator.Shape != Shape.Interval && FindLenders(batch, counts))];
        borrowed = new(space.Arena, Batches.Length, 2 * work.Variables);
        AreNeeded = space.Ranks.Max(Batches.Length) > 0;
    }

    /// <summary>On any rank.</summary>
    public bool AreNeeded { get; }

    /// <summary>Those in which some cell borrows.</summary>
    public Batch[] Batches { get; }

    /// <summary>Collective. No gradient is replaced until all have been read, so that the order of the batches does not matter.</summary>
    public void Apply(Field gradients)
    {
        int count = gradients.Variables;
        halo.Complete(gradients);
        for (int k = 0; k < Batches.Length; k++)
        {
            Lanes* shares = lenders.Row(neighbours.FirstFace(Batches[k])), own = gradients.Row(Batches[k].Index);
            neighbours.Across(gradients, Batches[k], work.Terms);
            for (int i = 0; i < count; i++)
            {
                Lanes sum = default, total = default;
                for (int face = 0; face < Batches[k].Operator.Faces; face++)
                    (sum, total) = (Fma(shares[face], work.Terms[face * count + i], sum), total + shares[face]);
                borrowed.Row(k)[i] = IfPositive(total, sum / total, own[i]);
            }
        }
        for (int k = 0; k < Batches.Length; k++) new Span<Lanes>(borrowed.Row(k), count).CopyTo(new(gradients.Row(Batches[k].Index), count));
    }

    bool FindLenders(Batch batch, Field counts)
    {
        Lanes* theirs = work.Outer, shares = lenders.Row(neighbours.FirstFace(batch));
        Lanes own = *counts.Row(batch.Index), lacks = All(batch.Operator.Shape == Shape.Triangle ? 3 : 2) - own, any = default;
        neighbours.Across(counts, batch, theirs);
        for (int face = 0; face < batch.Operator.Faces; face++) any += shares[face] = IfPositive(Min(lacks, theirs[face] - own), Lanes.One, Lanes.Zero);
        return any != Lanes.Zero;
    }
}
