using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Stages;
using HpcDg.Physics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Limiters;

/// <summary>
/// Flux-corrected transport of the elements' means (Zalesak 1979), once a step. What has crossed each face in all stages together is
/// compared with what upwinding of the old means would have carried, and as much of the difference is taken back as the limits ask.
/// The scheme therefore need not be SSP, and its stages keep their order.
/// </summary>
internal sealed unsafe class FluxCorrection
{
    readonly DgSpace space;
    readonly Workspace work;
    readonly ElementContents contents;
    readonly Neighbours neighbours;
    readonly SpeciesBounds bounds;
    readonly bool isLocal;
    readonly bool[] diffusesIn;
    readonly int species;
    readonly (int Side, int Lane, int Slot)[] boundaryFaces;
    readonly Halo.Exchange upwindHalo, sharesHalo;

    /// <summary>The volume and then each species: in each element before the step, and out through each face.</summary>
    readonly Field before, crossed;

    /// <summary>The concentration that upwinding carries out of an element, and the shares of its gains and losses that it can bear.</summary>
    readonly Field upwind, shares;

    /// <summary>Collective.</summary>
    /// <param name="isLocal">Whether a mean must also stay between those around it.</param>
    public FluxCorrection(DgSolution solution, Problem problem, ElementContents contents, Neighbours neighbours, SpeciesBounds bounds, bool isLocal)
    {
        (space, work, species) = (solution.Space, solution.Work, contents.Species);
        (this.contents, this.neighbours, this.bounds, this.isLocal) = (contents, neighbours, bounds, isLocal);
        diffusesIn = [.. problem.Species.Select((_, k) => problem.Boundaries.Any(b => b.Diffusion[k].IsValue || b.Diffusion[k].IsSource))];
        (before, crossed) = (neighbours.NewField(1 + species), neighbours.NewFaceField(1 + species));
        (upwind, upwindHalo) = (neighbours.NewField(species), neighbours.NewExchange(species));
        (shares, sharesHalo) = (neighbours.NewField(2 * species), neighbours.NewExchange(2 * species));
        boundaryFaces =
        [
            .. space.Faces.Sides.Index().Where(set => set.Item.Mortar.Kind.Boundary >= 0).SelectMany(set =>
                Enumerable.Range(0, set.Item.Count).Select(lane => (set.Index, lane, neighbours.FaceSlot(set.Item.Side(0, lane))))),
        ];
    }

    public void Begin()
    {
        contents.Measure(before);
        foreach (Batch batch in space.Batches) new Span<Lanes>(Crossed(batch), batch.Operator.Faces * (1 + species)).Clear();
    }

    /// <summary>Counts a batch's final face fluxes for the time <paramref name="weight"/>.</summary>
    public void Record(Batch batch, Lanes* fluxes, Lanes* outflow, int outflowStride, double weight)
    {
        Lanes* total = Crossed(batch);
        double[] weights = batch.Operator.FaceRule.Weights;
        fluxes += contents.First;
        for (int face = batch.Operator.Faces; face > 0; face--, total += 1 + species)
        {
            for (int p = 0; p < weights.Length; p++, fluxes += work.Variables, outflow += outflowStride)
            {
                Lanes time = All(weight * weights[p]);
                total[0] = Fma(time, *outflow, total[0]);
                for (int k = 0; k < species; k++) total[1 + k] = Fma(time, fluxes[k], total[1 + k]);
            }
        }
    }

    /// <summary>Collective. Corrects the contents after the step, and the budget of the boundaries.</summary>
    public void Apply(Field after, Tally inflow)
    {
        foreach (Batch batch in space.Batches) FindUpwind(batch);
        upwindHalo.Complete(upwind);
        foreach (Batch batch in space.Batches) FindShares(batch, after.Row(batch.Index));
        sharesHalo.Complete(shares);
        foreach (Batch batch in space.Batches) TakeBack(batch, after.Row(batch.Index));
        foreach ((int side, int lane, int slot) in boundaryFaces)
        {
            for (int k = 0; k < species; k++) Lane(inflow.Row(side) + contents.First + k, lane) += crossed.At(slot)[(1 + k) * Width];
        }
    }

    Lanes* Crossed(Batch batch) => crossed.Row(neighbours.FirstFace(batch));

    /// <summary>Where more water leaves than was there, as at a shore, the old mean does not describe it. What did leave stands in.</summary>
    void FindUpwind(Batch batch)
    {
        Lanes* old = before.Row(batch.Index), first = Crossed(batch), end = first + batch.Operator.Faces * (1 + species);
        Lanes drained = default;
        for (Lanes* face = first; face < end; face += 1 + species) drained += Max(face[0], Lanes.Zero);
        for (int k = 0; k < species; k++)
        {
            Lanes left = default;
            for (Lanes* face = first; face < end; face += 1 + species) left += IfPositive(face[0], face[1 + k], Lanes.Zero);
            Lanes mean = ElementContents.Concentration(IfPositive(drained - old[0], left, old[1 + k]), Max(drained, old[0]));
            upwind.Row(batch.Index)[k] = Limits.Of(bounds[k]).Clamp(mean);
        }
    }

    /// <summary>Leaves on each face what has crossed it beyond upwinding.</summary>
    void FindShares(Batch batch, Lanes* after)
    {
        Lanes* across = work.Outer, onBoundary = neighbours.OnBoundary(batch), old = before.Row(batch.Index), bearable = shares.Row(batch.Index);
        neighbours.Across(upwind, batch, across);
        for (int k = 0; k < species; k++)
        {
            Lanes own = upwind.Row(batch.Index)[k], gains = default, losses = default, volume = old[0], content = old[1 + k], open = default;
            (Limits global, Limits around) = (Limits.Of(bounds[k]), new(own, own));
            Lanes* face = Crossed(batch);
            for (int f = 0; f < batch.Operator.Faces; f++, face += 1 + species)
            {
                Lanes other = across[f * species + k], enters = IfPositive(-face[0], onBoundary[f], Lanes.Zero);
                (around, open) = (around.With(other), open + (diffusesIn[k] ? onBoundary[f] : enters));
                if (enters != Lanes.Zero) other = IfPositive(enters, global.Clamp(face[1 + k] / face[0]), other);
                Lanes carried = face[0] * IfPositive(face[0], own, other), beyond = face[1 + k] -= carried;
                (gains, losses) = (gains + Max(-beyond, Lanes.Zero), losses + Max(beyond, Lanes.Zero));
                (volume, content) = (volume - face[0], content - carried);
            }

            Lanes tentative = after[1 + k] + (losses - gains);
            Limits limits = global.Times(after[0]);
            if (isLocal)
            {
                // Sources, and a flow that squeezes, move the limits as far as they move the mean.
                Lanes moved = tentative - ElementContents.Concentration(content, volume) * after[0];
                Lanes low = around.Times(after[0]).Low + Min(moved, Lanes.Zero), high = around.Times(after[0]).High + Max(moved, Lanes.Zero);
                limits = new(IfPositive(open, limits.Low, Max(low, limits.Low)), IfPositive(open, limits.High, Min(high, limits.High)));
            }
            (bearable[2 * k], bearable[2 * k + 1]) = (Limits.Share(limits.High - tentative, gains), Limits.Share(tentative - limits.Low, losses));
            if (bounds.Pool is not null) work.Values[k] = (gains + losses) / Abs(after[0]);
        }
        bounds.Pool?.Level(bearable, count: 2, sizes: work.Values);
    }

    /// <summary>Leaves on each face what has been taken back.</summary>
    void TakeBack(Batch batch, Lanes* after)
    {
        Lanes* own = shares.Row(batch.Index), other = work.Terms, onBoundary = neighbours.OnBoundary(batch), face = Crossed(batch);
        neighbours.Across(shares, batch, other);
        for (int f = 0; f < batch.Operator.Faces; f++, face += 1 + species, other += 2 * species)
        {
            for (int k = 0; k < species; k++)
            {
                Lanes beyond = face[1 + k], theirs = Max(onBoundary[f], IfPositive(beyond, other[2 * k], other[2 * k + 1]));
                after[1 + k] += face[1 + k] = beyond * (Lanes.One - Min(IfPositive(beyond, own[2 * k + 1], own[2 * k]), theirs));
            }
        }
    }
}
