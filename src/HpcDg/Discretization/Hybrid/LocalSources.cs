using HpcDg.Discretization.Batches;
using HpcDg.Formulas;
using HpcDg.Physics;

namespace HpcDg.Discretization.Hybrid;

/// <summary>The sources and reactions of some species that feel no others, and their exact slopes, at the points of a batch.</summary>
internal sealed unsafe class LocalSources
{
    readonly Workspace work;
    readonly TabulatedFunction withSlopes, alone;
    readonly int count;
    readonly int[] slopeOutputs;
    readonly Lanes* outputs;

    public LocalSources(DgSpace space, Workspace work, IReadOnlyList<Species> species)
    {
        (this.work, count, slopeOutputs) = (work, species.Count, new int[species.Count * species.Count]);
        List<Expr> formulas = [.. species.Select(s => s.Rate)];
        foreach ((int pair, Expr slope) in species.SelectMany(of => species.Select(by => of.Rate.Derivative(by.Name))).Index())
        {
            slopeOutputs[pair] = slope.IsZero ? -1 : formulas.Count;
            // A root has an infinite slope at zero, which would hold Newton's method there.
            if (!slope.IsZero) formulas.Add(Expr.If(Expr.Less(Expr.Abs(slope), double.MaxValue), slope, 0));
        }
        withSlopes = new(space.Arena, space.Layout.PointRows, new(formulas, Geometry.PlaceNames, [.. species.Select(s => s.Name)]));
        alone = withSlopes.Leading(count);
        outputs = space.Arena.Allocate<Lanes>((long)work.MostPoints * Stride);
        foreach (Batch batch in withSlopes.DependsOnPlace ? space.Batches : [])
        {
            space.Geometry.Places(batch, batch.Operator.Rule.Points, work.Room);
            withSlopes.Tabulate(batch.FirstPoint, batch.Operator.Points, work.Room);
        }
    }

    /// <summary>How far apart the values at successive points are.</summary>
    public int Stride => withSlopes.Outputs;

    public void SetTime(double time) => withSlopes.SetTime(time);

    public Lanes* Rate(int species) => outputs + species;

    public bool Feels(int species, int other) => slopeOutputs[species * count + other] >= 0;

    public Lanes* Slope(int of, int by) => outputs + slopeOutputs[of * count + by];

    /// <summary>From concentrations as [species][node].</summary>
    public void Evaluate(Batch batch, Lanes* nodal, bool slopes)
    {
        int nodes = batch.Operator.Nodes;
        for (int i = 0; i < count * nodes; i++) work.Inner[i % nodes * count + i / nodes] = nodal[i];
        batch.Operator.Interpolation.Apply(work.Inner, work.Primitives, count, work.Scratch);
        (slopes ? withSlopes : alone).Evaluate(batch.FirstPoint, batch.Operator.Points, work.Primitives, outputs);
    }
}
