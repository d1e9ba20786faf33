using System.Runtime.CompilerServices;
using HpcDg.Discretization.Batches;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Limiters;

/// <summary>What each element holds, by the rule under which the scheme conserves it. Without water, a volume is an area.</summary>
internal sealed unsafe class ElementContents
{
    readonly DgSolution solution;
    readonly Field weights;
    readonly Field? bed;
    readonly Lanes* heights;

    public ElementContents(DgSolution solution)
    {
        (DgSpace space, Workspace work) = (solution.Space, solution.Work);
        (this.solution, bed, First, Species) = (solution, solution.Flow.Bed, solution.Flow.Variables, solution.Variables - solution.Flow.Variables);
        weights = NodeWeights.Of(space, work);
        heights = space.Arena.Allocate<Lanes>(work.MostPoints);
        new Span<Lanes>(heights, work.MostPoints).Fill(Lanes.One);
    }

    /// <summary>The conserved variable of the first species.</summary>
    public int First { get; }

    public int Species { get; }

    /// <summary>A dry element has none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Concentration(Lanes content, Lanes volume) => IfPositive(volume, content / volume, Lanes.Zero);

    /// <summary>The height of water at a batch's nodes. It holds until the next call.</summary>
    public Lanes* Heights(Batch batch)
    {
        if (bed is null) return heights;
        Lanes* depth = bed.Of(batch), eta = solution.State.Of(batch);
        for (int n = 0; n < batch.Operator.Nodes; n++) heights[n] = depth[n] + eta[n * (First + Species)];
        return heights;
    }

    /// <summary>Writes a row for each batch: the volume, and then the content of each species.</summary>
    public void Measure(Field contents)
    {
        foreach (Batch batch in solution.Space.Batches)
        {
            Lanes* row = contents.Row(batch.Index), species = solution.State.Of(batch) + First;
            row[0] = Max(Integral(batch, Heights(batch), 1), Lanes.Zero);
            for (int k = 0; k < Species; k++) row[1 + k] = Integral(batch, species + k, First + Species);
        }
    }

    /// <summary>Of one variable at the nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Integral(Batch batch, Lanes* nodal, int stride)
    {
        Lanes sum = Lanes.Zero;
        for (Lanes* weight = weights.Of(batch), end = weight + batch.Operator.Nodes; weight < end; weight++, nodal += stride) sum = Fma(*weight, *nodal, sum);
        return sum;
    }
}
