using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Flows;
using HpcDg.Discretization.Stages;
using HpcDg.Numerics;
using HpcDg.Physics;
using HpcDg.Physics.Water;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Hybrid;

/// <summary>What the boundary gives one species at a face point. What does not apply there is zero.</summary>
/// <param name="Value">The trace.</param>
/// <param name="Flux">The diffusive flux inward, times half the face's length.</param>
/// <param name="Inflow">The concentration in water that enters.</param>
internal readonly record struct Given(Lanes Value, Lanes Flux, Lanes Inflow)
{
    public const int Count = 3;
}

/// <summary>The boundary conditions of the species at one time, brought to the faces of their elements.</summary>
internal sealed unsafe class Surroundings
{
    readonly DgSpace space;
    readonly Flow flow;
    readonly Workspace work;
    readonly Problem problem;
    readonly BoundaryValues[] formulas;
    readonly Field onSides, isBoundary;
    readonly Given* onFaces;

    /// <summary>Collective.</summary>
    public Surroundings(DgSolution solution, Problem problem)
    {
        (space, flow, work, this.problem) = (solution.Space, solution.Flow, solution.Work, problem);
        ILookup<int, SideBatch> onBoundary = space.Faces.Sides.ToLookup(set => set.Mortar.Kind.Boundary);
        formulas = [.. problem.Boundaries.Select((condition, index) => new BoundaryValues(
            new(BoundaryType.Wall, [.. condition.Diffusion.Select(d => d.Given)], condition.Inflow), [.. onBoundary[index]], space, work))];
        onSides = new(space.Arena, space.Faces.SideFluxRows, Given.Count * Species);
        onFaces = space.Arena.Allocate<Given>(work.MostPoints * Species);
        isBoundary = new(space.Arena, space.Batches.Length, ShapeGeometry.MostCorners);
        foreach (Batch batch in space.Batches)
        {
            foreach ((int face, int lane, _) in space.Faces.OfBatch[batch.Index].Patches)
                Lane(IsBoundary(batch) + face, lane) = space.Mesh.Across(space.Layout.Element(batch, lane), face).IsBoundary ? 1 : 0;
        }
    }

    public int Species => problem.Species.Count;

    /// <summary>For each face, 1 on a boundary and 0 inside.</summary>
    public Lanes* IsBoundary(Batch batch) => isBoundary.Row(batch.Index);

    /// <summary>As [face point][species], until the next call; null for a batch that lies inside.</summary>
    public Given* Of(Batch batch)
    {
        BatchFaces faces = space.Faces.OfBatch[batch.Index];
        if (faces.Patches.Length == 0) return null;
        new Span<Given>(onFaces, faces.Points * Species).Clear();
        faces.Patch(onSides, (Lanes*)onFaces);
        return onFaces;
    }

    /// <summary>The state gives the height of the water.</summary>
    public void Update(double time, Field state)
    {
        foreach (BoundaryValues boundary in formulas) boundary.SetTime(time);
        foreach (SideBatch set in space.Faces.Sides)
        {
            if (set.Mortar.Kind.Boundary >= 0) Sample(set, state);
        }
    }

    void Sample(SideBatch set, Field state)
    {
        (BoundaryValues boundary, BoundaryCondition condition) =
            (formulas[set.Mortar.Kind.Boundary], problem.Boundaries[set.Mortar.Kind.Boundary]);
        boundary.Evaluate(set, work.Values);
        if (flow.Bed is { } bed)
        {
            set.Trace(bed, work.Rates, work.Outer, work.Scratch);
            set.Trace(state, work.Inner, work.Outer, work.Scratch);
        }
        var given = (Given*)onSides.Row(set.FirstFluxRow);
        for (int p = 0; p < set.Points; p++)
        {
            Lanes section = set.Geometry->HalfLength * (flow.Bed is null ? Lanes.One : work.Rates[p] + work.Inner[p * work.Variables]);
            for (int species = 0; species < Species; species++)
            {
                Lanes value = work.Values[p * boundary.Count + species];
                Lanes inflow = work.Values[p * boundary.Count + boundary.FirstInflow + species];
                *given++ = condition.Diffusion[species].IsValue ? new(value, default, inflow) : new(default, section * value, inflow);
            }
        }
    }
}
