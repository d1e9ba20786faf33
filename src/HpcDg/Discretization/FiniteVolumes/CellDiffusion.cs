using System.Runtime.CompilerServices;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Diffusion;
using HpcDg.Discretization.Stages;
using HpcDg.Physics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.FiniteVolumes;

/// <summary>
/// Diffusion between finite volumes. Each cell carries its value, by its gradient, to the normal through the middle of a face. The flux
/// is then that between two points through two conductors in series, which is exact for a linear field on any mesh.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class CellDiffusion : IDiffusion
{
    readonly DgSpace space;
    readonly Workspace work;
    readonly Reconstruction cells;
    readonly FaceLinks links;
    readonly Medium medium;
    readonly int[] variables;
    readonly FaceData faces;
    readonly DiffusiveBoundary[] boundaries;
    readonly Halo.Exchange concentrations, conductances;
    readonly Field inSeries, sideways;
    readonly Batch[] onBoundaries;
    readonly bool hasGivenFluxes;
    bool knowsConductances;

    /// <summary>Collective.</summary>
    public CellDiffusion(Problem problem, DgSolution solution, Reconstruction cells)
    {
        (space, work, this.cells, links) = (solution.Space, solution.Work, cells, cells.Links);
        medium = new(problem, solution.Flow, space, work);
        variables = medium.Variables;
        int count = variables.Length;
        faces = new(links.NewField(count), links.NewField(count), links.NewField(count));
        (concentrations, conductances) = (links.NewExchange(count), links.NewExchange(count));
        boundaries = [.. problem.Boundaries.Select((_, index) => new DiffusiveBoundary(index, problem, medium, links, faces, solution))];
        (inSeries, sideways) = (links.NewField(count), links.NewField(2));
        onBoundaries = [.. space.Batches.Where(batch => space.Faces.OfBatch[batch.Index].Patches.Length > 0)];
        hasGivenFluxes = problem.Boundaries.Any(boundary => boundary.Diffusion.Any(condition => condition.IsSource));

        foreach (Batch batch in space.Batches)
        {
            for (int face = 0; face < batch.Operator.Faces; face++)
            {
                (Arrow offset, Arrow normal) = (cells.Stencils.Offsets(batch)[face], Normal(batch, face));
                ((Arrow*)links.Own(sideways, batch))[face] = new(offset.X - offset.Dot(normal) * normal.X, offset.Y - offset.Dot(normal) * normal.Y);
            }
        }
    }

    public void Start(Field state, in Stage stage, IParticipants participants, Watch watch, Tally inflow)
    {
        if (medium.Varies || !knowsConductances) Survey(state, stage.Time, watch);
        foreach (Batch batch in participants.Seen(onBorder: true)) Publish(batch, state);
        concentrations.Start(faces.Concentrations);
        foreach (DiffusiveBoundary boundary in boundaries) boundary.Answer(state, stage.Time);
        foreach (Batch batch in participants.Seen(onBorder: false)) Publish(batch, state);
        concentrations.Finish();
        if (stage.Weight == 0) return;

        foreach (Batch batch in onBoundaries) Conduct(batch, links.Own(faces.Shares, batch));
        foreach (DiffusiveBoundary boundary in boundaries) boundary.Count(inflow, stage.Weight, participants);
    }

    public void Survey(Field state, double time, Watch? watch)
    {
        if (knowsConductances && !medium.Varies && watch is null) return;
        medium.SetTime(time);
        foreach (Batch batch in space.Batches)
        {
            Lanes* own = links.Own(faces.Conductances, batch), diffusivities = medium.Coefficients(batch);
            medium.Conduct(batch, heights: null, own, watch);
            for (int face = 0; face < batch.Operator.Faces; face++)
            {
                Lanes ease = space.Faces.OfBatch[batch.Index].Geometry[face].HalfLength / cells.Stencils.Offsets(batch)[face].Dot(Normal(batch, face));
                for (int k = 0; k < variables.Length; k++) *own++ = ease * diffusivities[k];
            }
        }
        conductances.Complete(faces.Conductances);
        foreach (Batch batch in space.Batches)
        {
            Lanes* own = links.Own(faces.Conductances, batch), both = links.Own(inSeries, batch);
            links.Across(faces.Conductances, batch, both);
            for (int i = 0; i < batch.Operator.Faces * variables.Length; i++) both[i] = Lanes.One / (Lanes.One / own[i] + Lanes.One / both[i]);
        }
        knowsConductances = true;
    }

    public void Add(Batch batch)
    {
        Lanes* inward = work.Outer, fluxes = work.Terms + 3 * work.Variables;
        Conduct(batch, inward);
        if (hasGivenFluxes && space.Faces.OfBatch[batch.Index].Patches.Length > 0)
        {
            links.Across(faces.Shares, batch, work.Inner);
            for (int i = 0; i < batch.Operator.Faces * variables.Length; i++)
                inward[i] -= IfPositive(cells.Neighbours.OnBoundary(batch)[i / variables.Length], work.Inner[i], Lanes.Zero);
        }
        for (Lanes* end = fluxes + batch.Operator.Faces * work.Variables; fluxes < end; fluxes += work.Variables)
        {
            foreach (int v in variables) fluxes[v] -= *inward++;
        }
    }

    /// <summary>Gershgorin's bound for the two-point part: twice the conductance of all faces, over the area.</summary>
    public Lanes Rate(Batch batch)
    {
        Lanes* both = links.Own(inSeries, batch);
        Lanes fastest = default;
        for (int k = 0; k < variables.Length; k++)
        {
            Lanes sum = default;
            for (int face = 0; face < batch.Operator.Faces; face++) sum += both[face * variables.Length + k];
            fastest = Max(fastest, sum);
        }
        return 4 / batch.Operator.Rule.Weights[0] * fastest * work.Metrics[0].InverseJacobian;
    }

    Arrow Normal(Batch batch, int face)
    {
        FaceGeometry geometry = space.Faces.OfBatch[batch.Index].Geometry[face];
        return new(geometry.Normal.X, geometry.Normal.Y);
    }

    void Publish(Batch batch, Field state)
    {
        Arrow* shift = (Arrow*)links.Own(sideways, batch), slopes = cells.Gradients(batch);
        Lanes* means = state.Of(batch), values = links.Own(faces.Concentrations, batch);
        for (Arrow* end = shift + batch.Operator.Faces; shift < end; shift++)
        {
            foreach (int v in variables) *values++ = means[v] + slopes[v].Dot(*shift);
        }
    }

    /// <summary>The flux inward through each face, times half its length.</summary>
    void Conduct(Batch batch, Lanes* inward)
    {
        Lanes* own = links.Own(faces.Concentrations, batch), both = links.Own(inSeries, batch);
        links.Across(faces.Concentrations, batch, inward);
        for (nint i = 0, count = batch.Operator.Faces * variables.Length; i < count; i++) inward[i] = both[i] * (inward[i] - own[i]);
    }
}
