using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Spectral.Water;
using HpcDg.Discretization.Stages;
using HpcDg.Formulas;
using HpcDg.Physics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Spectral;

/// <summary>Forces, sources and reactions. With a diagonal mass matrix they act at each node alone, and so are evaluated once for it.</summary>
internal sealed unsafe class NodeSources
{
    readonly SpectralSpace space;
    readonly int[] targets;
    readonly TabulatedFunction withRate, alone;
    readonly NodalWater? water;
    readonly int firstSpecies;
    readonly Lanes* values, primitives;

    public NodeSources(Problem problem, SpectralSpace space, NodalWater? water)
    {
        (this.water, firstSpecies) = (water, problem.Fields.Count - problem.Species.Count);
        string[] state = water is null ? [.. problem.Fields] : [.. problem.Fields, "h"];
        primitives = space.Arena.Allocate<Lanes>(NodeBlock.MostRows * state.Length);
        IReadOnlyList<Expr> sources = problem.Sources;
        (this.space, targets) = (space, [.. Enumerable.Range(0, sources.Count).Where(v => !sources[v].IsZero)]);
        withRate = new(space.Arena, space.Rows, new([.. targets.Select(v => sources[v]), problem.SourceRate], SpectralGeometry.PlaceNames, state));
        alone = withRate.Leading(targets.Length);
        if (withRate.DependsOnPlace) withRate.Tabulate(0, space.Rows, space.Places.Row(0));
        values = space.Arena.Allocate<Lanes>(NodeBlock.MostRows * withRate.Outputs);
        Made = new(space.Arena, space.LanesOwned, problem.Species.Count, space.Ranks);
    }

    /// <summary>How much of each species the sources have made.</summary>
    public Tally Made { get; }

    public void SetTime(double time) => withRate.SetTime(time);

    /// <summary>Adds to a block's rates, and to the budgets for the time <paramref name="weight"/>.</summary>
    public void Add(NodeBlock block, Field state, double weight, Lanes* rates)
    {
        if (targets.Length == 0) return;
        alone.Evaluate(block.FirstRow, block.Rows, Fields(block, state), values);
        for (int row = 0; row < block.Rows; row++, rates += state.Variables)
        {
            Lanes* source = values + row * withRate.Outputs, made = Made.Row(block.FirstRow + row);
            PrefetchAfter(made);
            PrefetchAfter(space.Mass.Row(block.FirstRow + row));
            Lanes counted = weight * *space.Mass.Row(block.FirstRow + row);
            for (int k = 0; k < targets.Length; k++) rates[targets[k]] += source[k];
            for (int k = 0; k < targets.Length && weight != 0; k++)
            {
                if (targets[k] - firstSpecies is >= 0 and var species) made[species] = Fma(counted, source[k], made[species]);
            }
        }
    }

    /// <summary>Notes how fast the sources can change the state.</summary>
    public void Measure(Field state, Watch watch)
    {
        foreach (NodeBlock block in targets.Length == 0 ? [] : space.Layout.Blocks)
        {
            withRate.Evaluate(block.FirstRow, block.Rows, Fields(block, state), values);
            for (int row = 0; row < block.Rows; row++)
                watch.Measure(space.Layout.ElementsAt(block.FirstRow + row), Lanes.Zero, values[(row + 1) * withRate.Outputs - 1]);
        }
    }

    /// <summary>A block's state as formulas know it.</summary>
    Lanes* Fields(NodeBlock block, Field state)
    {
        if (water is null) return state.Row(block.FirstRow);
        water.ToPrimitives(state, block.FirstRow, block.Rows, primitives);
        return primitives;
    }
}
