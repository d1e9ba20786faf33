using HpcDg.Discretization.Stages;
using HpcDg.Formulas;
using HpcDg.Physics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Spectral;

/// <summary>The loads of point sources, each spread evenly over the element that holds it.</summary>
internal sealed unsafe class ElementLoads
{
    readonly SpectralSpace space;
    readonly int sources, species, variables;
    readonly PointFunction formulas;
    readonly Lanes* loads;
    readonly List<(int Source, int Lane)>?[] ofBatch;

    /// <summary>Collective.</summary>
    public ElementLoads(Problem problem, SpectralSpace space)
    {
        (this.space, sources, species, variables) = (space, problem.PointSources.Count, problem.Species.Count, problem.Fields.Count);
        formulas = new([.. problem.PointSources.SelectMany(source => source.Loads)], [], []);
        loads = space.Arena.Allocate<Lanes>(formulas.Outputs);
        ofBatch = new List<(int, int)>[space.Batches.Length];
        ILookup<int, int> ofElement = PointSources.Own(problem, space.Mesh, space.Ranks).ToLookup(found => found.Element, found => found.Source);
        foreach (ElementBatch batch in space.Batches)
        {
            for (int lane = 0; lane < batch.Elements.Length; lane++)
            {
                foreach (int source in ofElement[batch.Elements[lane]]) (ofBatch[batch.Index] ??= []).Add((source, lane));
            }
        }
    }

    /// <summary>Takes the loads at a stage's time. Every rank counts them all, in the same order, so the budgets need no sum.</summary>
    public void Begin(in Stage stage, Tally made)
    {
        formulas.SetTime(stage.Time);
        formulas.Evaluate(null, null, 1, loads);
        for (int k = 0; k < sources * species; k++) made.Settled[k % species] += stage.Weight * loads[k][0];
    }

    /// <summary>Adds to a batch's shares of its nodes.</summary>
    public void Add(ElementBatch batch, Lanes* shares)
    {
        if (ofBatch[batch.Index] is not { } held) return;
        Lanes* mass = space.MassOf(batch);
        Lanes volume = default;
        for (int n = 0; n < space.Element.Nodes; n++) volume += mass[n];
        foreach ((int source, int lane) in held)
        {
            for (int n = 0; n < space.Element.Nodes; n++)
            {
                for (int k = 0; k < species; k++)
                    Lane(shares + (n + 1) * variables - species + k, lane) += (loads[source * species + k] * mass[n] / volume)[lane];
            }
        }
    }
}
