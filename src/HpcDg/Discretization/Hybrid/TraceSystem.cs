using HpcDg.Algebra;
using HpcDg.Algebra.Matrices;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Implicit;
using HpcDg.Discretization.Stages;
using HpcDg.Messages;
using HpcDg.Parallel;

namespace HpcDg.Discretization.Hybrid;

/// <summary>
/// The global equations of a group: the change of its traces that balances the fluxes on every face. With a local solver the
/// concentrations follow the traces, which is static condensation; without one they are held. Every method is collective.
/// </summary>
internal sealed unsafe class TraceSystem
{
    readonly HybridGroup group;
    readonly LocalOperator transport;
    readonly LocalSolver? local;
    readonly Phases phases;
    readonly TraceMatrix matrix;
    readonly LinearSolver solver;
    readonly Lanes* columns, unit, zeros;
    (long Version, double Step) assembled = (-1, 0);

    public TraceSystem(HybridGroup group, LocalOperator transport, LocalSolver? local, SolverSettings settings, Phases phases)
    {
        (this.group, this.transport, this.local, this.phases) = (group, transport, local, phases);
        matrix = new(group.Space, group.Skeleton);
        (solver, Imbalance, Change) = (new(Matrix, settings), group.Skeleton.NewVector(), group.Skeleton.NewVector());
        long most = group.Count * group.Space.Layout.Operators.Select(op => op.FacePoints).DefaultIfEmpty().Max();
        columns = group.Space.Arena.Allocate<Lanes>(most * most);
        unit = group.NewBlock();
        zeros = group.NewBlock();
    }

    public BlockMatrix Matrix => matrix.Matrix;

    /// <summary>The moments of each face's net flux. The caller clears it and adds those of every batch.</summary>
    public double[] Imbalance { get; }

    /// <summary>What the last solve added to the traces.</summary>
    public double[] Change { get; }

    /// <summary>Marks the matrix as out of date for a reason that it cannot see: the slopes of the sources.</summary>
    public void Expire() => assembled = (-1, 0);

    /// <summary>Does nothing while the coefficients and the step stay the same.</summary>
    public void Assemble(double step)
    {
        if (assembled == (group.Version, step)) return;
        Expire();
        matrix.Clear();
        local?.SingularElement = -1;
        foreach (Batch batch in group.Space.Batches) Condense(batch, step);
        matrix.Finish();
        phases.End(Phase.Assembly);
        if (group.Space.Ranks.Max(local?.SingularElement ?? -1) >= 0) throw Singular(local!.SingularElement);
        assembled = (group.Version, step);
    }

    /// <summary>Completes <see cref="Imbalance"/> with the other ranks' sides, and returns this rank's rows of it.</summary>
    public Span<double> CollectImbalance()
    {
        group.Skeleton.Halo.Scatter(Imbalance);
        return Imbalance.AsSpan(..Matrix.Length);
    }

    public Solved Solve()
    {
        Span<double> imbalance = CollectImbalance();
        if (!double.IsFinite(group.Space.Ranks.Norm(imbalance)))
            throw new RunFailedException(
                $"the rates of {string.Join(", ", group.Names)} are not finite. Check the formulas, or lower time.dt.");
        phases.End(Phase.Solve);
        solver.Prepare();
        phases.End(Phase.Factor);
        Array.Clear(Change);
        Solved solved = solver.Solve(imbalance, Change.AsSpan(..Matrix.Length));
        group.Skeleton.Halo.Gather(Change);
        Vectors.AddScaled(1, Change, group.Traces);
        phases.End(Phase.Solve);
        return solved;
    }

    /// <summary>Throws if the equations keep some total, so that a steady state is not unique.</summary>
    public void RequireDetermined()
    {
        Unknown[] unknowns = [.. Matrix.Rows.SelectMany(row => row.Unknowns)];
        // A lone element with values all round has no traces to test.
        if (Matrix.Ranks.Max(unknowns.DistinctBy(unknown => unknown.Variable).Count()) < group.Count) return;
        Conservation.RequireNone(Matrix, [.. unknowns.Select(unknown => unknown.Degree == 0 ? 1.0 : 0)], group.Names);
    }

    void Condense(Batch batch, double step)
    {
        (int nodes, int modes) = (batch.Operator.Nodes, batch.Operator.FacePoints);
        int height = group.Count * modes;
        transport.Load(batch, withData: false);
        local?.Factorise(batch, step);
        new Span<Lanes>(columns, height * height).Clear();
        for (int unknown = 0; unknown < height; unknown++)
        {
            (int member, int mode) = Math.DivRem(unknown, modes);
            Lanes* column = columns + unknown * height;
            new Span<Lanes>(group.Rates, group.Count * nodes).Clear();

            // A trace that rises lowers the flux out, so the sign makes the matrix positive.
            unit[mode] = -Lanes.One;
            transport.Apply(group.Species[member], zeros, unit, group.Rates + member * nodes, column + member * modes);
            unit[mode] = default;
            local?.AddAnswer(batch, group.Rates, column);
        }
        matrix.Add(batch, columns, height);
    }

    RunFailedException Singular(int element)
    {
        string place = group.Space.Ranks.FromFirst(
            element < 0 ? null : group.Space.Mesh.Number(element), () => group.Space.Mesh.DescribeElement(element));
        return new($"the equations of {string.Join(", ", group.Names)} are singular or not finite in {place}, and were left at a relative "
            + "residual of 1. Check the formulas that apply there; a steady state needs flow, diffusion or decay everywhere.");
    }
}
