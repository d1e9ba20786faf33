using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Flows;
using HpcDg.Discretization.Stages;
using HpcDg.Physics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Diffusion;

/// <summary>What the elements publish on their faces, for each species that diffuses.</summary>
/// <param name="Conductances">One for each face, signed as <see cref="FaceSplit.Signed"/> does it.</param>
/// <param name="Shares">The flux inward through a face is its element's share less the neighbour's.</param>
internal sealed record FaceData(Field Concentrations, Field Conductances, Field Shares);

/// <summary>A boundary answers like a neighbour: with a given value and an infinite conductance, or with a given flux and none.</summary>
internal sealed unsafe class DiffusiveBoundary
{
    readonly DiffusiveCondition[] conditions;
    readonly int[] variables;
    readonly FaceData faces;
    readonly Workspace work;
    readonly Field? bed;
    readonly TabulatedFunction given;
    readonly List<Stretch> stretches = [];

    public DiffusiveBoundary(int boundary, Problem problem, Medium medium, FaceLinks links, FaceData faces, DgSolution solution)
    {
        (DgSpace space, Flow flow) = (solution.Space, solution.Flow);
        (variables, this.faces, work, bed) = (medium.Variables, faces, solution.Work, flow.Bed);
        conditions = [.. variables.Select(v => problem.Boundaries[boundary].Diffusion[v - flow.Variables])];
        (int Index, SideBatch Set)[] sides = conditions.Any(condition => condition.IsValue || condition.IsSource)
            ? [.. space.Faces.Sides.Index().Where(side => side.Item.Mortar.Kind.Boundary == boundary)]
            : [];
        given = new(space.Arena, sides.Sum(side => side.Set.Points), new([.. conditions.Select(c => c.Given)], Geometry.PlaceNames, []));

        Dictionary<Mortar, Mortar> atGaussPoints = sides.Select(side => side.Set).DistinctBy(set => set.Mortar).ToDictionary(
            set => set.Mortar, set => new Mortar(set.Mortar.Kind, medium.Elements[space.Layout.BatchOf(set.Side(0, 0).Element)].Gauss));
        int tableRow = 0;
        foreach ((int index, SideBatch set) in sides)
        {
            int* Slots(Func<Side, int, int> slot) => space.Arena.Copy<int>(
                [.. Enumerable.Range(0, set.Points * Width).Select(i => slot(set.Side(0, i % Width), i / Width))]);

            Stretch stretch = new(
                index, set, atGaussPoints[set.Mortar], links.BoundaryRow(set), tableRow, Slots(space.Layout.FaceSlot), Slots(links.Slot));
            space.Geometry.Places(set, stretch.Gauss.Rule.Points, work.Room, Geometry.PlaceNames.Count);
            given.Tabulate(tableRow, set.Points, work.Room);
            for (int k = 0; k < conditions.Length; k++)
                faces.Conductances.Row(stretch.Row)[k] = All(conditions[k].IsValue ? FaceSplit.Infinite : 0);
            stretches.Add(stretch);
            tableRow += set.Points;
        }
    }

    public void Answer(Field state, double time)
    {
        given.SetTime(time);
        foreach (Stretch stretch in stretches)
        {
            Lanes* heights = Heights(stretch, state), values = work.Values;
            given.Evaluate(stretch.TableRow, stretch.Set.Points, null, values);
            for (int p = 0; p < stretch.Set.Points; p++)
            {
                Lanes section = stretch.Set.Geometry->HalfLength * (heights is null ? Lanes.One : Max(Lanes.Zero, heights[p]));
                for (int k = 0; k < conditions.Length; k++, values++)
                {
                    if (conditions[k].IsValue) faces.Concentrations.Row(stretch.Row + p)[k] = *values;
                    else faces.Shares.Row(stretch.Row + p)[k] = -section * *values;
                }
            }
        }
    }

    /// <summary>Adds what comes in during the time <paramref name="weight"/> to the budget, once the elements have their shares.</summary>
    public void Count(Tally inflow, double weight, IParticipants participants)
    {
        foreach (Stretch stretch in stretches)
        {
            Lanes* own = work.Inner, answer = faces.Shares.Row(stretch.Row), total = inflow.Row(stretch.Index);
            Lanes time = weight * participants.ShareOfSide(stretch.Index);
            faces.Shares.Gather(stretch.Points, stretch.Set.Points, own);
            foreach (double share in stretch.Gauss.Rule.Weights)
            {
                foreach (int v in variables) total[v] += time * share * (*own++ - *answer++);
            }
        }
    }

    Lanes* Heights(Stretch stretch, Field state)
    {
        if (bed is null) return null;
        state.Gather(stretch.Nodes, stretch.Set.Points, work.Inner);
        bed.Gather(stretch.Nodes, stretch.Set.Points, work.Outer);
        for (int n = 0; n < stretch.Set.Points; n++) work.Outer[n] += work.Inner[n * state.Variables];
        stretch.Gauss.Inner.Apply(work.Outer, work.Inner, 1);
        return work.Inner;
    }

    /// <summary>A batch of sides, with its place among all sides, its rows in the face data and in the table, and its elements' slots.</summary>
    readonly struct Stretch(int index, SideBatch set, Mortar gauss, int row, int tableRow, int* nodes, int* points)
    {
        public readonly int Index = index, Row = row, TableRow = tableRow;
        public readonly SideBatch Set = set;
        public readonly Mortar Gauss = gauss;
        public readonly int* Nodes = nodes, Points = points;
    }
}
