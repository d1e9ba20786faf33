using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Elements;
using HpcDg.Discretization.Stages;
using HpcDg.Physics;

namespace HpcDg.Discretization.Diffusion;

/// <summary>
/// div(h kappa grad c), without a matrix. Ahead of a stage, elements publish their traces, and from their neighbours' work out their
/// fluxes and their shares of the faces'. The stage adds those to its own terms. Each exchange hides behind the interior batches.
/// </summary>
internal sealed unsafe class DiffusionTerms : IDiffusion
{
    readonly DiffusionScheme scheme;
    readonly DgSpace space;
    readonly Workspace work;
    readonly int[] variables;
    readonly Medium medium;
    readonly Gradients gradients;
    readonly FaceLinks links;
    readonly FaceData faces;
    readonly DiffusiveBoundary[] boundaries;
    readonly Halo.Exchange concentrations, conductances, shares;
    readonly Field fluxes;
    readonly FaceSplits splits;
    readonly Stiffness stiffness;
    bool knowsConductances;

    /// <summary>Collective.</summary>
    public DiffusionTerms(DiffusionScheme scheme, Problem problem, DgSolution solution)
    {
        (space, work) = (solution.Space, solution.Work);
        // With no gradient inside an element, all that is left of any scheme is the two-point flux.
        this.scheme = space.HighestDegree == 0 ? DiffusionScheme.Ip : scheme;
        medium = new(problem, solution.Flow, space, work);
        variables = medium.Variables;
        int count = variables.Length;

        gradients = new(this.scheme, medium, space.Arena, work);
        links = new(space);
        faces = new(links.NewField(count), links.NewField(count), links.NewField(count));
        (concentrations, conductances, shares) = (links.NewExchange(count), links.NewExchange(count), links.NewExchange(count));
        boundaries = [.. problem.Boundaries.Select((_, index) => new DiffusiveBoundary(index, problem, medium, links, faces, solution))];
        fluxes = new(space.Arena, 2 * medium.PointRows, count);
        splits = new(this.scheme, medium, links, faces.Conductances, space.Arena);
        stiffness = new(this.scheme, medium, space);
    }

    /// <summary>Across how many faces an element's rates depend on the state.</summary>
    public int Reach => scheme == DiffusionScheme.Ldg ? 2 : 1;

    /// <summary>Collective. Makes <see cref="Add"/> ready for interior batches, and after <see cref="Finish"/> for the rest.</summary>
    public void Start(Field state, in Stage stage, IParticipants participants, Watch watch, Tally inflow)
    {
        bool conducts = medium.Varies || !knowsConductances;
        medium.SetTime(stage.Time);
        foreach (Batch batch in participants.Seen(onBorder: true)) Publish(batch, state, conducts, watch);
        concentrations.Start(faces.Concentrations);
        if (conducts) conductances.Start(faces.Conductances);

        foreach (DiffusiveBoundary boundary in boundaries) boundary.Answer(state, stage.Time);
        foreach (Batch batch in participants.Seen(onBorder: false)) Publish(batch, state, conducts, watch);
        foreach (Batch batch in participants.Seen(onBorder: false)) Share(batch);
        concentrations.Finish();
        if (conducts) conductances.Finish();

        foreach (Batch batch in participants.Seen(onBorder: true)) Share(batch);
        shares.Start(faces.Shares);
        foreach (DiffusiveBoundary boundary in stage.Weight == 0 ? [] : boundaries) boundary.Count(inflow, stage.Weight, participants);
        knowsConductances = true;
    }

    public void Finish() => shares.Finish();

    /// <summary>Collective. Makes <see cref="Rate"/> ready outside a stage. A watch, if given, hears of any bad diffusivity.</summary>
    public void Survey(Field state, double time, Watch? watch)
    {
        if (knowsConductances && !medium.Varies && watch is null) return;
        medium.SetTime(time);
        foreach (Batch batch in space.Batches) Publish(batch, state, conducts: true, watch);
        conductances.Start(faces.Conductances);
        conductances.Finish();
        knowsConductances = true;
    }

    /// <summary>Adds to the current batch's terms.</summary>
    public void Add(Batch batch)
    {
        Lanes* own = links.Own(faces.Shares, batch), inward = work.Outer;
        links.Across(faces.Shares, batch, inward);
        for (int i = 0, values = batch.Operator.FacePoints * variables.Length; i < values; i++) inward[i] = own[i] - inward[i];
        medium.Elements[batch].AddFluxes(FluxesOf(batch), inward, variables, work);
    }

    /// <summary>An upper estimate of the fastest decay in each element of a batch.</summary>
    public Lanes Rate(Batch batch)
    {
        splits.Load(batch);
        return stiffness.Rate(batch, splits);
    }

    Lanes* FluxesOf(Batch batch) => fluxes.Row(2 * medium.FirstPoint(batch));

    void Publish(Batch batch, Field state, bool conducts, Watch? watch)
    {
        (ElementOperator op, int count) = (medium.Elements[batch].Gauss, variables.Length);
        Lanes* heights = medium.Dilute(batch, state), own = links.Own(faces.Conductances, batch);
        op.InnerTrace.Apply(medium.Concentrations.Of(batch), links.Own(faces.Concentrations, batch), count);
        if (!conducts) return;

        medium.Conduct(batch, heights, own, watch);
        FaceGeometry* geometry = space.Faces.OfBatch[batch.Index].Geometry;
        for (int face = 0; face < op.Faces; face++, own += op.FaceRule.Count * count)
        {
            for (int k = 0; k < count; k++) own[k] = FaceSplit.Signed(own[k], geometry[face].Normal);
        }
    }

    void Share(Batch batch)
    {
        splits.Load(batch);
        Lanes* own = links.Own(faces.Concentrations, batch), jumps = work.Outer;
        links.Across(faces.Concentrations, batch, jumps);
        for (int i = 0, values = batch.Operator.FacePoints * variables.Length; i < values; i++) jumps[i] -= own[i];
        gradients.Compute(batch, jumps, splits, FluxesOf(batch), links.Own(faces.Shares, batch));
    }
}
