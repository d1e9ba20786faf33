using System.Runtime.Intrinsics;
using HpcDg.Discretization.Batches;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Drying;

/// <summary>Shore elements, for work that changes the tracers node by node, in the order of the rows.</summary>
internal sealed unsafe class ShoreNodes(Wetness wetness, DgSolution solution)
{
    readonly Settling settling = new(wetness, solution.Space, solution.Variables);
    readonly Lanes* contents = solution.Space.Arena.Allocate<Lanes>(solution.Variables);

    /// <summary>Of the batch of the row last weighed.</summary>
    (Lanes Shore, Lanes Film, Lanes Level, Lanes Layer, Lanes WeightPerHeight) current;

    /// <summary>
    /// What a node's conserved value adds to the content, and that value over its concentration: those given, unless it is on the shore.
    /// A film has no concentration, and gets no height.
    /// </summary>
    public (Lanes Weight, Lanes Height) Weigh(Batch batch, int row, Lanes weight, Lanes height)
    {
        if (row == batch.FirstNode) Enter(batch);
        return (Where(current.Shore, Vector512.AndNot(current.WeightPerHeight * height, current.Film), weight), Vector512.AndNot(height, current.Film));
    }

    /// <summary>Gives the primitives of that node the water of its element, if that is on the shore.</summary>
    public void Describe(Lanes* primitives)
    {
        if (!Any(current.Shore)) return;
        for (int v = 0; v < 3; v++) primitives[v] = Where(current.Shore, v == 0 ? current.Level : contents[v] / contents[0], primitives[v]);
        primitives[solution.Variables] = Where(current.Shore, current.Layer, primitives[solution.Variables]);
    }

    /// <summary>Gives each shore element one concentration again.</summary>
    public void Mix()
    {
        foreach (Batch batch in solution.Space.Batches)
        {
            Enter(batch);
            if (Any(current.Shore)) settling.Apply(batch, solution.State.Of(batch), exposure: default, current.Shore, contents);
        }
    }

    void Enter(Batch batch)
    {
        Lanes* state = solution.State.Of(batch);
        Lanes shore = wetness.Of(batch, state).Shore, level = state[0];
        current = default;
        if (!Any(shore)) return;
        wetness.Contents(batch, state, shore, contents);
        current = (shore, shore & wetness.IsFilm(level), level, wetness.LayerAt(level), contents[0] / wetness.Soundings.Squares(level));
    }
}
