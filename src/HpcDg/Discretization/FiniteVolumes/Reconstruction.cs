using System.Runtime.CompilerServices;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Limiters;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.FiniteVolumes;

/// <summary>
/// Makes a space of degree 0 a finite-volume method of second order. Ahead of a stage, each cell finds its gradients from its
/// neighbours' means and publishes its values at the middles of its faces, which the stage takes for its traces.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class Reconstruction
{
    readonly DgSpace space;
    readonly Workspace work;
    readonly bool limitsSlopes;
    readonly int variables;
    readonly Field gradients, traces;
    readonly Halo.Exchange meansHalo, tracesHalo;
    readonly BorrowedGradients borrowed;
    readonly int* sideSlots;

    /// <summary>Collective.</summary>
    /// <param name="limitsSlopes">Whether the values on a cell's faces must lie between the means around it.</param>
    public Reconstruction(DgSolution solution, bool limitsSlopes)
    {
        (space, work, variables, this.limitsSlopes) = (solution.Space, solution.Work, solution.Variables, limitsSlopes);
        (Links, Neighbours) = (new(space), new(space));
        Stencils = new(space, Links, Neighbours);
        (gradients, traces) = (Neighbours.NewField(2 * variables), Links.NewField(variables));
        (meansHalo, tracesHalo) = (Neighbours.NewExchange(variables), Links.NewExchange(variables));
        borrowed = new(space, work, Neighbours, Stencils.Counts);
        sideSlots = space.Arena.Copy<int>(
            [.. space.Faces.Sides.SelectMany(set => Enumerable.Range(0, Width).Select(lane => Links.Slot(set.Side(0, lane), 0)))]);
    }

    public FaceLinks Links { get; }

    public Neighbours Neighbours { get; }

    public CellStencils Stencils { get; }

    /// <summary>Across how many faces a cell's rates depend on the state.</summary>
    public int Reach => borrowed.AreNeeded ? 3 : 2;

    /// <summary>One for each variable.</summary>
    public Arrow* Gradients(Batch batch) => (Arrow*)gradients.Row(batch.Index);

    /// <summary>Collective. Makes the gradients ready, and the traces but those from other ranks, which follow in <see cref="Finish"/>.</summary>
    public void Start(Field state)
    {
        meansHalo.Start(state);
        foreach (Batch batch in space.Batches.AsSpan(..space.Layout.InteriorBatches)) Differentiate(batch, state);
        meansHalo.Finish();
        foreach (Batch batch in space.Batches.AsSpan(space.Layout.InteriorBatches..)) Differentiate(batch, state);
        if (borrowed.AreNeeded) borrowed.Apply(gradients);
        foreach (Batch batch in borrowed.Batches)
        {
            if (limitsSlopes) Neighbours.Across(state, batch, work.Outer);
            Publish(batch, state.Of(batch), work.Outer);
        }
        tracesHalo.Start(traces);
    }

    /// <summary>The slope by which a cell's traces are found.</summary>
    public Arrow Slope(Batch batch, int variable, Field state)
    {
        if (!limitsSlopes) return Gradients(batch)[variable];
        Neighbours.Across(state, batch, work.Outer);
        return Limit(batch, Gradients(batch)[variable], state.Of(batch)[variable], work.Outer + variable);
    }

    public void Finish() => tracesHalo.Finish();

    public void Trace(Batch batch, Lanes* inner, Lanes* outer)
    {
        Lanes* own = Links.Own(traces, batch);
        for (nint i = 0, count = batch.Operator.Faces * variables; i < count; i++) inner[i] = own[i];
        Links.Across(traces, batch, outer);
    }

    /// <summary>From inside one of <see cref="FaceMap.Sides"/>, which are all on boundaries.</summary>
    public void TraceSide(int index, Lanes* inner) => traces.Gather(sideSlots + index * Width, 1, inner);

    void Differentiate(Batch batch, Field state)
    {
        Lanes* means = state.Of(batch), across = work.Outer;
        Arrow* weights = Stencils.Weights(batch), slopes = Gradients(batch);
        Neighbours.Across(state, batch, across);
        for (nint v = 0, count = variables, faces = batch.Operator.Faces; v < count; v++)
        {
            Lanes x = default, y = default;
            for (nint face = 0; face < faces; face++)
            {
                Lanes rise = across[face * count + v] - means[v];
                (x, y) = (Fma(weights[face].X, rise, x), Fma(weights[face].Y, rise, y));
            }
            slopes[v] = new(x, y);
        }
        Publish(batch, means, across);
    }

    /// <summary>The gradients stay as they are, since diffusion needs no limiter.</summary>
    /// <param name="across">The neighbours' means, if slopes are limited.</param>
    void Publish(Batch batch, Lanes* means, Lanes* across)
    {
        Arrow* offsets = Stencils.Offsets(batch), slopes = Gradients(batch);
        Lanes* values = Links.Own(traces, batch);
        for (nint v = 0, count = variables, faces = batch.Operator.Faces; v < count; v++)
        {
            Arrow slope = limitsSlopes ? Limit(batch, slopes[v], means[v], across + v) : slopes[v];
            for (nint face = 0; face < faces; face++) values[face * count + v] = means[v] + slope.Dot(offsets[face]);
        }
    }

    /// <summary>As <see cref="Minmod"/> does for a polynomial.</summary>
    /// <param name="across">The neighbours' means of one variable.</param>
    Arrow Limit(Batch batch, Arrow slope, Lanes mean, Lanes* across)
    {
        (Limits around, Limits onFaces) = (new(mean, mean), default);
        Arrow* offsets = Stencils.Offsets(batch);
        Lanes* onBoundary = Neighbours.OnBoundary(batch);
        for (nint face = 0; face < batch.Operator.Faces; face++)
            (around, onFaces) = (around.With(across[face * variables]), onFaces.With(IfPositive(onBoundary[face], Lanes.Zero, slope.Dot(offsets[face]))));
        Lanes share = around.Allow(mean, onFaces);
        return new(share * slope.X, share * slope.Y);
    }
}
