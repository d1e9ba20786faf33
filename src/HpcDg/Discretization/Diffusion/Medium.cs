using System.Runtime.Intrinsics;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Drying;
using HpcDg.Discretization.Elements;
using HpcDg.Discretization.Flows;
using HpcDg.Discretization.Stages;
using HpcDg.Formulas;
using HpcDg.Numerics;
using HpcDg.Physics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Diffusion;

/// <summary>What sets the pace of diffusion in an element, besides its faces.</summary>
/// <param name="InverseCapacity">The largest 1 / (J h).</param>
/// <param name="Evenness">The least coefficient over the largest, for the species in which they differ most.</param>
internal readonly record struct Bulk(Lanes InverseCapacity, Lanes Evenness);

/// <summary>
/// What diffuses, and through what: the concentrations of the species that take part, the coefficient h kappa at the Gauss points, and
/// the conductance of each face as its own element sees it. Without water, h is 1.
/// </summary>
internal sealed unsafe class Medium
{
    readonly DgSpace space;
    readonly Workspace work;
    readonly Field? bed;
    readonly Wetness? wetness;
    readonly int[] variables;
    readonly long[] firstPoints;
    readonly PerOperator<DiffusionElement> elements;
    readonly TabulatedFunction diffusivities;
    readonly Field coefficients;
    readonly Bulk* bulks;
    readonly FaceBound* bounds;

    public Medium(Problem problem, Flow flow, DgSpace space, Workspace work)
    {
        (this.space, this.work, bed, wetness) = (space, work, flow.Bed, flow.Wetness);
        variables = [.. problem.Diffusing.Select(species => flow.Variables + species)];
        elements = new(space.Layout, op => new(op));
        firstPoints = new long[space.Batches.Length + 1];
        foreach (Batch batch in space.Batches) firstPoints[batch.Index + 1] = firstPoints[batch.Index] + elements[batch].Gauss.Points;

        var function = new PointFunction([.. variables.Select(v => problem.Species[v - flow.Variables].Diffusivity)], Geometry.PlaceNames, []);
        Varies = function.DependsOnTime || bed is not null;
        diffusivities = new(space.Arena, PointRows, function);
        coefficients = new(space.Arena, PointRows, variables.Length);
        bulks = space.Arena.Allocate<Bulk>(space.Batches.Length);
        Concentrations = new(space.Arena, space.Layout.NodeRows, variables.Length);
        bounds = space.Arena.Allocate<FaceBound>((long)space.Batches.Length * ShapeGeometry.MostCorners);

        foreach (Batch batch in space.Batches)
        {
            ElementOperator op = elements[batch].Gauss;
            work.LoadMetrics(batch, op.Rule);
            for (int face = 0; face < op.Faces; face++) BoundsOf(batch)[face] = elements[batch].Bounds.Of(face, work.Metrics);
            if (!diffusivities.DependsOnPlace) continue;
            space.Geometry.Places(batch, op.Rule.Points, work.Room);
            diffusivities.Tabulate(FirstPoint(batch), op.Points, work.Room);
        }
    }

    /// <summary>The conserved variables that diffuse.</summary>
    public int[] Variables => variables;

    /// <summary>Whether the coefficients can change from stage to stage.</summary>
    public bool Varies { get; }

    /// <summary>At the nodes.</summary>
    public Field Concentrations { get; }

    public PerOperator<DiffusionElement> Elements => elements;

    /// <summary>The rows of a table over all Gauss points.</summary>
    public long PointRows => firstPoints[^1];

    public long FirstPoint(Batch batch) => firstPoints[batch.Index];

    public Lanes* Coefficients(Batch batch) => coefficients.Row(FirstPoint(batch));

    public Bulk BulkOf(Batch batch) => bulks[batch.Index];

    public void SetTime(double time) => diffusivities.SetTime(time);

    /// <summary>
    /// Finds a batch's concentrations, and returns h at its points, or null without water. The concentration is the projection of
    /// (h c) / h, so that diffusion can only lower the integral of h c^2, however h varies. A thin element takes no part: its h counts as zero.
    /// </summary>
    public Lanes* Dilute(Batch batch, Field state)
    {
        ElementOperator op = elements[batch].Gauss;
        nint count = variables.Length, stride = state.Variables;
        Lanes* conserved = state.Of(batch), nodal = Concentrations.Of(batch);
        for (nint n = 0; n < op.Nodes; n++)
        {
            for (int k = 0; k < variables.Length; k++) nodal[n * count + k] = conserved[n * stride + variables[k]];
        }
        if (bed is null) return null;

        Lanes* depth = bed.Of(batch), heights = work.Primitives, atPoints = work.Values;
        for (nint n = 0; n < op.Nodes; n++) work.Rates[n] = depth[n] + conserved[n * stride];
        op.Interpolation.Apply(work.Rates, heights, 1, work.Scratch);
        op.Interpolation.Apply(nodal, atPoints, variables.Length, work.Scratch);
        Lanes thin = wetness?.Of(batch, conserved).Thin ?? default;
        for (nint p = 0; p < op.Points; p++)
        {
            Lanes inverse = Vector512.AndNot(Lanes.One / heights[p], thin);
            heights[p] = Vector512.AndNot(heights[p], thin);
            for (nint k = 0; k < count; k++) atPoints[p * count + k] *= inverse;
        }
        op.Projection.Apply(atPoints, nodal, variables.Length, work.Scratch);
        return heights;
    }

    /// <summary>Finds a batch's coefficients, and writes each face's conductances at its first point.</summary>
    public void Conduct(Batch batch, Lanes* heights, Lanes* conductances, Watch? watch)
    {
        ElementOperator op = elements[batch].Gauss;
        int count = variables.Length;
        Lanes* coefficient = Coefficients(batch);
        diffusivities.Evaluate(FirstPoint(batch), op.Points, null, coefficient);
        Lanes evenness = Lanes.One;
        for (int k = 0; k < count; k++)
        {
            Lanes most = Lanes.Zero, least = All(double.MaxValue), wrong = default;
            for (int p = 0, i = k; p < op.Points; p++, i += count)
            {
                wrong |= Abs(coefficient[i]) - coefficient[i];
                if (heights is not null) coefficient[i] *= heights[p];
                (most, least) = (Max(most, coefficient[i]), Min(least, coefficient[i]));
            }
            watch?.InspectDiffusivity(space.Layout.Elements(batch), variables[k], wrong);
            least = Max(least, Lanes.Zero);
            evenness = IfPositive(most, Min(evenness, least / most), evenness);
            for (int face = 0; face < op.Faces; face++) conductances[face * op.FaceRule.Count * count + k] = BoundsOf(batch)[face].Conductance(least, most);
        }

        work.LoadMetrics(batch, op.Rule);
        Lanes capacity = All(double.MaxValue);
        for (int p = 0; p < op.Points; p++) capacity = Min(capacity, work.Metrics[p].Jacobian * (heights is null ? Lanes.One : heights[p]));
        bulks[batch.Index] = new(IfPositive(capacity, Lanes.One / capacity, default), evenness);
    }

    FaceBound* BoundsOf(Batch batch) => bounds + (long)batch.Index * ShapeGeometry.MostCorners;
}
