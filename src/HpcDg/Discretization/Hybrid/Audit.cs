using HpcDg.Discretization.Batches;
using HpcDg.Parallel;

namespace HpcDg.Discretization.Hybrid;

/// <summary>What the rates of one state add to the budget of each species, and whether a stage's change agrees with that.</summary>
internal sealed unsafe class Audit(DgOperator equations, int species)
{
    const int Inflow = 0, Made = 1, Gained = 2, Held = 3, Kinds = 4;

    readonly DgSolution solution = equations.Solution;
    readonly double[] sums = new double[Kinds * species], ofGroup = new double[Kinds * species];

    public void Clear() => Array.Clear(sums);

    /// <summary>Adds a group's sums on this rank. Writes its rates, and compares its contents with what is known, if given those.</summary>
    public void Take(HybridGroup group, Field? rates = null, Field? known = null)
    {
        Array.Clear(ofGroup);
        foreach (Batch batch in solution.Space.Batches)
        {
            group.Enter(batch, group.Traces);
            if (rates is not null || solution.Space.Faces.OfBatch[batch.Index].Patches.Length > 0)
                group.Transport(batch, group.Concentrations(batch), Of(ofGroup, Inflow));
            group.AddSources(batch, Of(ofGroup, Made));
            for (int k = 0; k < group.Count; k++)
            {
                if (rates is not null) group.Put(batch, k, group.Rates + k * batch.Operator.Nodes, rates);
                if (known is not null) Compare(group, batch, k, known);
            }
        }
        for (int kind = 0; kind < Kinds; kind++)
        {
            for (int k = 0; k < group.Count; k++) Of(sums, kind)[group.Species[k]] = Of(ofGroup, kind)[k];
        }
    }

    /// <summary>Collective, after the last group.</summary>
    public void Total() => solution.Space.Ranks.Reduce(sums, Reduction.Sum);

    /// <summary>The most that a stage has lost or gained of any species, relative to what there is of it.</summary>
    public double Gap(double step)
    {
        double worst = 0;
        for (int s = 0; s < species; s++)
            worst = double.MaxNumber(
                worst, Math.Abs(Of(sums, Gained)[s] - step * (Of(sums, Inflow)[s] + Of(sums, Made)[s])) / Of(sums, Held)[s]);
        return worst;
    }

    /// <summary>Counts the rates in the budgets for a time.</summary>
    public void Book(double weight)
    {
        for (int s = 0; s < species; s++)
        {
            equations.Inflow.Settled[solution.Flow.Variables + s] += weight * Of(sums, Inflow)[s];
            equations.Made.Settled[s] += weight * Of(sums, Made)[s];
        }
    }

    Span<double> Of(double[] table, int kind) => table.AsSpan(kind * species, species);

    void Compare(HybridGroup group, Batch batch, int member, Field known)
    {
        Workspace work = solution.Work;
        Lanes* nodal = group.Conserved(batch, group.Concentrations(batch) + member * batch.Operator.Nodes);
        Lanes now = Content(batch, nodal);
        for (int n = 0; n < batch.Operator.Nodes; n++) work.Outer[n] = known.Of(batch)[n * known.Variables + group.Variable(member)];
        Lanes before = Content(batch, work.Outer);
        for (int lane = 0; lane < batch.Count; lane++)
        {
            Of(ofGroup, Gained)[member] += now[lane] - before[lane];
            Of(ofGroup, Held)[member] += Math.Abs(now[lane]) + Math.Abs(before[lane]);
        }
    }

    Lanes Content(Batch batch, Lanes* nodal)
    {
        Workspace work = solution.Work;
        return work.Integral(batch.Operator.Rule, batch.Operator.AtPoints(nodal, work.Inner, 1, work.Scratch), 1);
    }
}
