using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Elements;
using HpcDg.Numerics;
using HpcDg.Algebra.Matrices;
using HpcDg.Physics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Hybrid;

/// <summary>
/// Species that are solved for together: their concentrations, their traces, and their equations in one batch at a time.
/// A batch's concentrations and rates are [species][node].
/// </summary>
internal sealed unsafe class HybridGroup
{
    readonly Workspace work;
    readonly Coefficients coefficients;
    readonly LocalOperator transport;
    readonly Field concentrations;
    readonly int firstTracer;
    readonly Lanes* massRoom;
    double storedTime = double.NaN;

    /// <summary>Collective.</summary>
    public HybridGroup(DgSolution solution, Problem problem, int[] species, Coefficients coefficients, LocalOperator transport)
    {
        (Space, work, firstTracer) = (solution.Space, solution.Work, solution.Flow.Variables);
        (Species, this.coefficients, this.transport) = (species, coefficients, transport);
        Names = [.. species.Select(index => problem.Species[index].Name)];
        Sources = new(Space, work, [.. species.Select(index =>
            coefficients.Advects ? problem.Species[index] : problem.Species[index] with { Rate = 0 })]);
        Skeleton = new(Space, problem.Boundaries, species);
        (concentrations, Traces) = (new(Space.Arena, Space.Layout.NodeRows, Count), Skeleton.NewVector());
        Modes = NewBlock();
        Rates = NewBlock();
        Moments = NewBlock();
        massRoom = Space.Arena.Allocate<Lanes>(LaneLu.Room(Space.Layout.Operators.Select(op => op.Nodes).DefaultIfEmpty().Max()));
    }

    public DgSpace Space { get; }

    /// <summary>Their places among the problem's species.</summary>
    public int[] Species { get; }

    public string[] Names { get; }

    public int Count => Species.Length;

    public Skeleton Skeleton { get; }

    public LocalSources Sources { get; }

    /// <summary>With the ghosts.</summary>
    public double[] Traces { get; }

    /// <summary>The traces of the current batch.</summary>
    public Lanes* Modes { get; }

    public Lanes* Rates { get; }

    public Lanes* Moments { get; }

    /// <summary>Grows whenever a coefficient of transport changes.</summary>
    public long Version
    {
        get
        {
            long sum = 0;
            foreach (int species in Species) sum += coefficients.Versions[species];
            return sum;
        }
    }

    /// <summary>Room for the nodes, or the modes, of all species.</summary>
    public Lanes* NewBlock() => Space.Arena.Allocate<Lanes>(Count * work.MostPoints);

    public Lanes* Concentrations(Batch batch) => concentrations.Of(batch);

    /// <summary>A species' place among the conserved variables.</summary>
    public int Variable(int member) => firstTracer + Species[member];

    /// <summary>Collective. Takes the concentrations of a state, and for each trace the mean of its sides.</summary>
    public void Load(Field state)
    {
        storedTime = double.NaN;
        Array.Clear(Traces);
        foreach (Batch batch in Space.Batches)
        {
            (int nodes, int modes) = (batch.Operator.Nodes, batch.Operator.FacePoints);
            transport.Load(batch, withData: false);
            for (int i = 0; i < Count * nodes; i++)
                Concentrations(batch)[i] = state.Of(batch)[i % nodes * state.Variables + Variable(i / nodes)];
            if (firstTracer > 0) DivideByHeight(batch);
            for (int k = 0; k < Count; k++) transport.ShareOfMean(Concentrations(batch) + k * nodes, Modes + k * modes);
            Skeleton.Add(batch, Modes, Traces);
        }
        Skeleton.Halo.Scatter(Traces);
        Skeleton.Halo.Gather(Traces);
    }

    public void Store(Field state, double time)
    {
        storedTime = time;
        foreach (Batch batch in Space.Batches)
        {
            for (int k = 0; k < Count; k++) Put(batch, k, Conserved(batch, Concentrations(batch) + k * batch.Operator.Nodes), state);
        }
    }

    /// <summary>Collective. Whether a state is still the one that was stored, so that the traces belong to it.</summary>
    public bool Holds(Field state, double time)
    {
        bool differs = !(Math.Abs(time - storedTime) <= 1e-12 * Math.Abs(time));
        foreach (Batch batch in Space.Batches)
        {
            for (int k = 0, nodes = batch.Operator.Nodes; k < Count && !differs; k++)
            {
                Lanes* conserved = Conserved(batch, Concentrations(batch) + k * nodes);
                for (int n = 0; n < nodes; n++) differs |= conserved[n] != state.Of(batch)[n * state.Variables + Variable(k)];
            }
        }
        return Space.Ranks.Max(differs ? 1 : 0) == 0;
    }

    /// <summary>Writes one species' nodes into a field of all variables.</summary>
    public void Put(Batch batch, int member, Lanes* nodal, Field field)
    {
        for (int n = 0; n < batch.Operator.Nodes; n++) field.Of(batch)[n * field.Variables + Variable(member)] = nodal[n];
    }

    /// <summary>The conserved variable of a concentration, until the next call.</summary>
    public Lanes* Conserved(Batch batch, Lanes* nodal) => firstTracer == 0 ? nodal : Product(batch, coefficients.Height(batch), 1, nodal);

    /// <summary>The projection of a polynomial times values at the points, until the next call.</summary>
    public Lanes* Product(Batch batch, Lanes* factors, int stride, Lanes* nodal)
    {
        ElementOperator op = batch.Operator;
        op.Interpolation.Apply(nodal, work.Inner, 1, work.Scratch);
        for (int p = 0; p < op.Points; p++) work.Inner[p] *= factors[p * stride];
        op.Projection.Apply(work.Inner, work.Outer, 1, work.Scratch);
        return work.Outer;
    }

    /// <summary>Makes a batch the current one, with the given traces and, if they are the group's own, the boundaries' data.</summary>
    public void Enter(Batch batch, double[] traces)
    {
        transport.Load(batch, withData: traces == Traces);
        Skeleton.Read(batch, traces, Modes);
    }

    /// <summary>
    /// Writes <see cref="Rates"/> by transport alone, and <see cref="Moments"/>. Adds each species' inflow to any totals given.
    /// </summary>
    public void Transport(Batch batch, Lanes* nodal, Span<double> inflow = default)
    {
        (int nodes, int modes) = (batch.Operator.Nodes, batch.Operator.FacePoints);
        for (int k = 0; k < Count; k++)
        {
            transport.Apply(Species[k], nodal + k * nodes, Modes + k * modes, Rates + k * nodes, Moments + k * modes);
            for (int lane = 0; lane < batch.Count && !inflow.IsEmpty; lane++) inflow[k] += transport.Inflow[lane];
        }
    }

    /// <summary>Adds the sources to <see cref="Rates"/>, and what they make to any totals given.</summary>
    public void AddSources(Batch batch, Span<double> made = default)
    {
        ElementOperator op = batch.Operator;
        Sources.Evaluate(batch, Concentrations(batch), slopes: false);
        for (int k = 0; k < Count; k++)
        {
            for (int p = 0; p < op.Points; p++) work.Inner[p] = Sources.Rate(k)[p * Sources.Stride];
            op.Projection.Apply(work.Inner, work.Outer, 1, work.Scratch);
            for (int n = 0; n < op.Nodes; n++) Rates[k * op.Nodes + n] += work.Outer[n];
            Lanes total = work.Integral(op.Rule, work.Inner, 1);
            for (int lane = 0; lane < batch.Count && !made.IsEmpty; lane++) made[k] += total[lane];
        }
    }

    /// <summary>The inverse of <see cref="Conserved"/>, which is a division where there are as many points as nodes.</summary>
    void DivideByHeight(Batch batch)
    {
        ElementOperator op = batch.Operator;
        if (op.Points == op.Nodes)
        {
            for (int p = 0; p < op.Points; p++) Rates[p] = Lanes.One / coefficients.Height(batch)[p];
            for (Lanes* nodal = Concentrations(batch), end = nodal + Count * op.Nodes; nodal < end; nodal += op.Nodes)
                new Span<Lanes>(Product(batch, Rates, 1, nodal), op.Nodes).CopyTo(new(nodal, op.Nodes));
            return;
        }
        var mass = new LaneLu(massRoom, op.Nodes);
        for (int node = 0; node < op.Nodes; node++)
        {
            for (int n = 0; n < op.Nodes; n++) Rates[n] = All(n == node ? 1 : 0);
            new Span<Lanes>(Conserved(batch, Rates), op.Nodes).CopyTo(new(mass.Column(node), op.Nodes));
        }
        mass.Factorise();
        for (int k = 0; k < Count; k++) mass.Solve(Concentrations(batch) + k * op.Nodes);
    }
}
