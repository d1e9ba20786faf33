using System.Runtime.Intrinsics;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Diffusion;
using HpcDg.Formulas;
using HpcDg.Numerics;
using HpcDg.Physics;
using HpcDg.Physics.Water;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Viscosity;

/// <summary>
/// What viscosity finds across a boundary. At a wall it is the element's mirror image, which stops the flow through it and lets it slip.
/// An exact boundary shows its velocity. The others show no conductance, so no stress crosses them.
/// </summary>
internal sealed unsafe class ViscousBoundaries
{
    readonly DgSpace space;
    readonly Workspace work;
    readonly FaceLinks links;
    readonly Field tractions;

    /// <summary>For each batch that touches a wall, the first of its faces' masks; for the others, null.</summary>
    readonly Lanes*[] walls;

    readonly List<(SideBatch Set, TabulatedFunction Velocity)> exact = [];

    public ViscousBoundaries(IReadOnlyList<BoundaryCondition> conditions, FaceLinks links, Field tractions, Field conductances, DgSolution solution)
    {
        (space, work, this.links, this.tractions) = (solution.Space, solution.Work, links, tractions);
        walls = new Lanes*[space.Batches.Length];
        foreach (IGrouping<int, SideBatch> sides in space.Faces.Sides.GroupBy(set => set.Mortar.Kind.Boundary).Where(sides => sides.Key >= 0))
        {
            BoundaryCondition condition = conditions[sides.Key];
            if (condition.Type == BoundaryType.Wall) Mark(sides);
            if (condition.Type == BoundaryType.Exact) Prescribe(sides, new([.. condition.Given.Skip(1), 0, 0], Geometry.PlaceNames, []), conductances);
        }
    }

    public void SetTime(double time)
    {
        foreach ((SideBatch set, TabulatedFunction velocity) in exact)
        {
            velocity.SetTime(time);
            velocity.Evaluate(0, set.Points, null, tractions.Row(links.BoundaryRow(set)));
        }
    }

    /// <summary>Puts a batch's mirror image in the place of what it has gathered from across its walls.</summary>
    public void Reflect(Batch batch, Traction* own, Traction* across, Lanes* ownConductances, Lanes* conductancesAcross)
    {
        Lanes* isWall = walls[batch.Index];
        if (isWall is null) return;
        FaceGeometry* geometry = space.Faces.OfBatch[batch.Index].Geometry;
        for (int face = 0, points = batch.Operator.FaceRule.Count; face < batch.Operator.Faces; face++)
        {
            (Lanes wall, Normal normal) = (isWall[face], geometry[face].Normal);
            conductancesAcross[face] = Vector512.ConditionalSelect(wall, ownConductances[face * points], conductancesAcross[face]);
            for (Traction* end = own + points; own < end; own++, across++)
            {
                Lanes flow = 2 * normal.Across(own->U, own->V), push = 2 * normal.Across(own->X, own->Y);
                *across = new(
                    Vector512.ConditionalSelect(wall, own->U - flow * normal.X, across->U),
                    Vector512.ConditionalSelect(wall, own->V - flow * normal.Y, across->V),
                    Vector512.ConditionalSelect(wall, own->X - push * normal.X, across->X),
                    Vector512.ConditionalSelect(wall, own->Y - push * normal.Y, across->Y));
            }
        }
    }

    void Mark(IEnumerable<SideBatch> sides)
    {
        foreach ((int element, int face) in sides.SelectMany(set => Enumerable.Range(0, set.Count).Select(lane => set.Side(0, lane))))
        {
            Batch batch = space.Layout.BatchOf(element);
            if (walls[batch.Index] is null) walls[batch.Index] = space.Arena.Allocate<Lanes>(batch.Operator.Faces);
            walls[batch.Index][face] |= space.Layout.LanesOf(element);
        }
    }

    void Prescribe(IEnumerable<SideBatch> sides, PointFunction velocity, Field conductances)
    {
        foreach (SideBatch set in sides)
        {
            exact.Add((set, new(space.Arena, set.Points, velocity)));
            space.Geometry.Places(set, LineRule.Gauss(set.Points).Points, work.Room, Geometry.PlaceNames.Count);
            exact[^1].Velocity.Tabulate(0, set.Points, work.Room);
            *conductances.Row(links.BoundaryRow(set)) = All(FaceSplit.Infinite);
        }
    }
}
