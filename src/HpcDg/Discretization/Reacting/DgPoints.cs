using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Drying;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Reacting;

/// <summary>
/// The nodes of a DG solution. What holds at each of them, such as a conserved sum, then holds throughout the element. All nodes of a shore
/// element, even those above its level, hold its one concentration, and are mixed again once they have reacted.
/// </summary>
internal sealed unsafe class DgPoints : IReactingPoints
{
    readonly DgSolution solution;
    readonly Batch[] batches;
    readonly Field weights, places;
    readonly ShoreNodes? shore;

    public DgPoints(DgSolution solution)
    {
        (DgSpace space, Workspace work) = (solution.Space, solution.Work);
        (this.solution, weights, places) = (solution, NodeWeights.Of(space, work), space.NewField(Geometry.PlaceNames.Count));
        batches = [.. space.Batches.SelectMany(batch => Enumerable.Repeat(batch, batch.Operator.Nodes))];
        Surroundings = [.. Geometry.PlaceNames, .. solution.Flow.Bed is null ? [] : (string[])["eta", "u", "v", "h"]];
        if (solution.Flow.Wetness is { } wetness) shore = new(wetness, solution);
        foreach (Batch batch in space.Batches) space.Geometry.Places(batch, batch.Operator.Element.Nodes, places.Of(batch));
    }

    public IReadOnlyList<string> Surroundings { get; }

    public PointRow Row(int row)
    {
        (Lanes weight, Lanes height) = (*weights.Row(row), solution.Flow.Bed is { } bed ? *bed.Row(row) + *solution.State.Row(row) : Lanes.One);
        (weight, height) = shore?.Weigh(batches[row], row, weight, height) ?? (weight, Max(height, Lanes.Zero));
        return new(batches[row].Index, weight, height);
    }

    public void Settle()
    {
        shore?.Mix();
        solution.Truncation?.Apply();
    }

    public void WriteSurroundings(int row, Lanes* values)
    {
        for (int k = 0; k < places.Variables; k++) *values++ = places.Row(row)[k];
        if (solution.Flow.Bed is not { } bed) return;
        Lanes* primitives = solution.Work.Primitives;
        solution.Flow.ToPrimitives(solution.State.Row(row), bed.Row(row), 1, primitives);
        shore?.Describe(primitives);
        for (int v = 0; v < solution.Flow.Variables; v++) *values++ = primitives[v];
        *values = primitives[solution.Variables];
    }

    public int Element(int row, int lane) => solution.Space.Layout.Element(batches[row], lane);
}
