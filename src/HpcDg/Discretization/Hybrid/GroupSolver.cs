using HpcDg.Algebra;
using HpcDg.Algebra.Matrices;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Implicit;
using HpcDg.Discretization.Stages;
using HpcDg.Messages;
using HpcDg.Parallel;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Hybrid;

/// <summary>Newton's method for the stages of one group. Linear equations take one iteration. Every method is collective.</summary>
internal sealed unsafe class GroupSolver
{
    const int MostIterations = 40;

    /// <summary>Slopes are renewed when an iteration gains less than this.</summary>
    const double Slow = 0.03;

    /// <summary>Corrections below this that new slopes do not shrink are rounding.</summary>
    const double Noise = 1e-8;

    /// <summary>A species counts as at least this share of the largest that it reacts with, whose rounding it cannot escape.</summary>
    const double Floor = 1e-4;

    readonly HybridGroup group;
    readonly Dependence dependence;
    readonly double tolerance;
    readonly LocalSolver local;
    readonly TraceSystem system;
    readonly Field corrections;
    readonly Lanes* trial, zeros;
    readonly double[] extremes;

    public GroupSolver(HybridGroup group, LocalOperator transport, Dependence dependence, SolverSettings settings, Phases phases)
    {
        (this.group, this.dependence, tolerance, local) = (group, dependence, settings.Tolerance, new(group, transport));
        system = new(group, transport, local, settings, phases);
        (corrections, extremes) = (new(group.Space.Arena, group.Space.Layout.NodeRows, group.Count), new double[2 * group.Count]);
        trial = group.NewBlock();
        zeros = group.NewBlock();
    }

    /// <summary>Takes the group from a guess to the solution.</summary>
    public void Solve(in ImplicitStage stage, ref SolverStatistics statistics)
    {
        double first = double.NaN, earlier = double.NaN, size = double.NaN;
        bool renews = dependence != Dependence.Constant;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            Linearise(stage, renews);
            if (stage.IsSteady && (renews || iteration == 0)) system.RequireDetermined();
            Solved solved = system.Solve();
            statistics += new SolverStatistics(1, solved.Iterations, solved.Iterations, solved.Residual);
            double change = Correct(), contraction = change / earlier;
            if (dependence != Dependence.Nonlinear) return;

            size = group.Space.Ranks.Norm(system.Imbalance.AsSpan(..system.Matrix.Length));
            double error = contraction < 0.5 ? change * contraction / (1 - contraction) : change;
            if (error <= tolerance || (renews && contraction > 0.5 && change < Noise)) return;
            (first, earlier, renews) = (iteration == 0 ? size : first, change, contraction > Slow || change > Slow);
        }
        string advice = stage.IsSteady ? "Start nearer the steady state, or step towards it in time" : "Lower time.dt or time.cfl";
        throw new RunFailedException($"Newton's iteration for {string.Join(", ", group.Names)} did not converge: "
            + $"it reached a relative residual of {size / first:0.0e0}. {advice}, or check the formulas.");
    }

    public LinearSystem FirstSystem(in ImplicitStage stage)
    {
        Linearise(stage, renews: dependence != Dependence.Constant);
        return new(system.Matrix, [.. system.CollectImbalance()]);
    }

    /// <summary>Solves each element with its traces held, and leaves what the faces then lack to the global system.</summary>
    void Linearise(in ImplicitStage stage, bool renews)
    {
        if (renews) system.Expire();
        system.Assemble(stage.Step);
        Array.Clear(system.Imbalance);
        foreach (Batch batch in group.Space.Batches)
        {
            Lanes* present = group.Concentrations(batch), correction = corrections.Of(batch);
            int count = group.Count * batch.Operator.Nodes;
            group.Enter(batch, group.Traces);
            group.Transport(batch, present);
            group.AddSources(batch);
            if (!stage.IsSteady) AddInertia(batch, stage);
            local.Of(batch).Solve(group.Rates);
            for (int i = 0; i < count; i++) trial[i] = present[i] + (correction[i] = group.Rates[i]);
            group.Transport(batch, trial);
            group.Skeleton.Add(batch, group.Moments, system.Imbalance);
        }
    }

    void AddInertia(Batch batch, in ImplicitStage stage)
    {
        for (int k = 0, nodes = batch.Operator.Nodes; k < group.Count; k++)
        {
            Lanes* held = group.Conserved(batch, group.Concentrations(batch) + k * nodes);
            Lanes* known = stage.Known.Of(batch) + group.Variable(k);
            for (int n = 0; n < nodes; n++) group.Rates[k * nodes + n] += (known[n * stage.Known.Variables] - held[n]) / stage.Step;
        }
    }

    /// <summary>Lets the elements follow their new traces. Returns the largest change of any species, relative to its size.</summary>
    double Correct()
    {
        Span<double> changes = extremes.AsSpan(..group.Count), sizes = extremes.AsSpan(group.Count..);
        Array.Clear(extremes);
        foreach (Batch batch in group.Space.Batches)
        {
            group.Enter(batch, system.Change);
            group.Transport(batch, zeros);
            local.Of(batch).Solve(group.Rates);
            for (int k = 0, i = 0; k < group.Count; k++)
            {
                Lanes change = default, size = default;
                for (int end = i + batch.Operator.Nodes; i < end; i++)
                {
                    Lanes correction = corrections.Of(batch)[i] + group.Rates[i];
                    (change, size) = (Max(change, Abs(correction)), Max(size, Abs(group.Concentrations(batch)[i] += correction)));
                }
                for (int lane = 0; lane < Width; lane++)
                    (changes[k], sizes[k]) = (Math.Max(changes[k], change[lane]), Math.Max(sizes[k], size[lane]));
            }
        }
        group.Space.Ranks.Reduce(extremes, Reduction.Max);

        double largest = double.Epsilon / Floor, worst = 0;
        foreach (double size in sizes) largest = Math.Max(largest, size);
        for (int k = 0; k < group.Count; k++) worst = Math.Max(worst, changes[k] / Math.Max(sizes[k], Floor * largest));
        return worst;
    }
}
