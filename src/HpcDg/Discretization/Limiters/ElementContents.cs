using System.Runtime.CompilerServices;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Drying;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Limiters;

/// <summary>
/// What each element holds, by the rule under which the scheme conserves it. Without water, a volume is an area. That of an element
/// which a stage has overdrawn is negative, and so are its contents.
/// </summary>
internal sealed unsafe class ElementContents
{
    readonly DgSolution solution;
    readonly Field weights;
    readonly Field? bed;
    readonly Wetness? wetness;
    readonly Lanes* heights;
    readonly Shore* shores;

    public ElementContents(DgSolution solution)
    {
        (DgSpace space, Workspace work) = (solution.Space, solution.Work);
        (this.solution, bed, wetness, weights) = (solution, solution.Flow.Bed, solution.Flow.Wetness, NodeWeights.Of(space, work));
        (First, Species) = (solution.Flow.Variables, solution.Variables - solution.Flow.Variables);
        shores = space.Arena.Allocate<Shore>(wetness is null ? 0 : space.Batches.Length);
        heights = space.Arena.Allocate<Lanes>(work.MostPoints);
        new Span<Lanes>(heights, work.MostPoints).Fill(Lanes.One);
    }

    /// <summary>The conserved variable of the first species.</summary>
    public int First { get; }

    public int Species { get; }

    /// <summary>Zero where there is no water.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Concentration(Lanes content, Lanes volume) => IfPositive(Abs(volume), content / volume, Lanes.Zero);

    /// <summary>The mask of the lanes that had one concentration for the whole element when they were last measured.</summary>
    public Lanes AreMixed(Batch batch) => wetness is null ? default : shores[batch.Index].Mixed;

    /// <summary>What a concentration of 1 is at a batch's nodes, which is h except in a film. It holds until the next call.</summary>
    public Lanes* Heights(Batch batch)
    {
        if (bed is null) return heights;
        Lanes* depth = bed.Of(batch), eta = solution.State.Of(batch);
        Shore shore = wetness is null ? default : shores[batch.Index];
        for (int n = 0; n < batch.Operator.Nodes; n++) heights[n] = Where(shore.Film, shore.MeanHeight, depth[n] + eta[n * (First + Species)]);
        return heights;
    }

    /// <summary>Writes a row for each batch: the volume, and then the content of each species.</summary>
    public void Measure(Field contents)
    {
        foreach (Batch batch in solution.Space.Batches)
        {
            Lanes* row = contents.Row(batch.Index), state = solution.State.Of(batch);
            if (wetness is not null) shores[batch.Index] = default;
            row[0] = Integral(batch, Heights(batch), 1);
            for (int k = 0; k < Species; k++) row[1 + k] = Integral(batch, state + First + k, First + Species);
            if (wetness?.Of(batch, state).Shore is { } shore && Any(shore)) MeasureShore(batch, state, shore, row);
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

    void MeasureShore(Batch batch, Lanes* state, Lanes shore, Lanes* row)
    {
        Lanes* held = solution.Work.Values;
        wetness!.Contents(batch, state, shore, held);
        row[0] = Where(shore, held[0], row[0]);
        for (int k = 0; k < Species; k++) row[1 + k] = Where(shore, held[First + k], row[1 + k]);
        shores[batch.Index] = new(shore, shore & wetness.IsFilm(state[0]), held[0] / wetness.Soundings.Area);
    }

    readonly record struct Shore(Lanes Mixed, Lanes Film, Lanes MeanHeight);
}
