using HpcDg.Discretization.Batches;
using HpcDg.Numerics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Hybrid;

/// <summary>The factors of every element's own equations, which give its change of concentration once the traces are known.</summary>
internal sealed unsafe class LocalSolver
{
    /// <summary>A pivot this small, against the matrix, is zero.</summary>
    const double Singular = 1e-18;

    readonly HybridGroup group;
    readonly LocalOperator transport;
    readonly long[] starts;
    readonly Lanes* factors, unit, zeros, responses;

    public LocalSolver(HybridGroup group, LocalOperator transport)
    {
        (this.group, this.transport, starts) = (group, transport, new long[group.Space.Batches.Length + 1]);
        foreach (Batch batch in group.Space.Batches) starts[batch.Index + 1] = starts[batch.Index] + LaneLu.Room(Size(batch));
        factors = group.Space.Arena.Allocate<Lanes>(starts[^1]);
        unit = group.NewBlock();
        zeros = group.NewBlock();
        responses =
            group.Space.Arena.Allocate<Lanes>(group.Space.Batches.Select(b => Size(b) * b.Operator.FacePoints).DefaultIfEmpty().Max());
    }

    /// <summary>An element of this rank whose equations had no one solution, or -1.</summary>
    public int SingularElement { get; set; } = -1;

    public LaneLu Of(Batch batch) => new(factors + starts[batch.Index], Size(batch));

    /// <summary>The current batch's mass / step, less the slopes of its transport and of its sources.</summary>
    public void Factorise(Batch batch, double step)
    {
        (LaneLu matrix, int nodes) = (Of(batch), batch.Operator.Nodes);
        group.Sources.Evaluate(batch, group.Concentrations(batch), slopes: true);
        for (int by = 0; by < group.Count; by++)
        {
            for (int node = 0; node < nodes; node++)
            {
                unit[node] = Lanes.One;
                FillColumn(batch, by, step, matrix.Column(by * nodes + node), responses + (by * nodes + node) * batch.Operator.FacePoints);
                unit[node] = default;
            }
        }
        Lanes pivot = matrix.Factorise();
        for (int lane = 0; lane < batch.Count && SingularElement < 0; lane++)
        {
            if (!(pivot[lane] > Singular)) SingularElement = group.Space.Layout.Element(batch, lane);
        }
    }

    /// <summary>
    /// After <see cref="Factorise"/>: adds to the faces' moments what the element's answer to some rates, which are used up, does.
    /// </summary>
    public void AddAnswer(Batch batch, Lanes* rates, Lanes* moments)
    {
        (int nodes, int modes) = (batch.Operator.Nodes, batch.Operator.FacePoints);
        Of(batch).Solve(rates);
        for (int unknown = 0; unknown < Size(batch); unknown++)
        {
            Lanes* response = responses + unknown * modes, target = moments + unknown / nodes * modes;
            for (int mode = 0; mode < modes; mode++) target[mode] = Fma(rates[unknown], response[mode], target[mode]);
        }
    }

    int Size(Batch batch) => group.Count * batch.Operator.Nodes;

    void FillColumn(Batch batch, int by, double step, Lanes* column, Lanes* response)
    {
        int nodes = batch.Operator.Nodes;
        new Span<Lanes>(column, Size(batch)).Clear();
        transport.Apply(group.Species[by], unit, zeros, group.Rates, response);
        Lanes* mass = group.Conserved(batch, unit);
        for (int n = 0; n < nodes; n++) column[by * nodes + n] = Fma(All(1 / step), mass[n], -group.Rates[n]);
        for (int of = 0; of < group.Count; of++)
        {
            if (!group.Sources.Feels(of, by)) continue;
            Lanes* made = group.Product(batch, group.Sources.Slope(of, by), group.Sources.Stride, unit);
            for (int n = 0; n < nodes; n++) column[of * nodes + n] -= made[n];
        }
    }
}
