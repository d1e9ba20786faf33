using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Elements;
using HpcDg.Numerics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Hybrid;

/// <summary>
/// Finds in each element the polynomial of one degree more that has the concentration's mean and best fits the scheme's gradient
/// (Ueckermann 2009, eq. 3.61 and 3.62). The fit is not weighted by the diffusivity, which does not change its order.
/// </summary>
internal sealed unsafe class PostProcessor
{
    readonly DgSolution finer;
    readonly PerOperator<Transfer> transfers;
    readonly Lanes* room, unit, slopes, wanted;

    /// <param name="finer">Has the same batches, one degree higher.</param>
    public PostProcessor(DgSolution raw, DgSolution finer)
    {
        this.finer = finer;
        transfers = new(raw.Space.Layout, op => new(op, finer.Space.Layout.Operators.Single(
            higher => higher.Shape == op.Shape && higher.Degree == Raised(op.Degree))));
        Arena arena = finer.Space.Arena;
        room = arena.Allocate<Lanes>(LaneLu.Room(finer.Space.Layout.Operators.Select(op => op.Nodes).DefaultIfEmpty().Max()));
        unit = arena.Allocate<Lanes>(finer.Work.MostPoints);
        slopes = arena.Allocate<Lanes>(2 * finer.Work.MostPoints);
        wanted = arena.Allocate<Lanes>(2 * finer.Work.MostPoints);
    }

    /// <summary>At degree 0 the mean is no better than the gradient, so there is nothing to gain.</summary>
    public static int Raised(int degree) => degree == 0 ? 0 : degree + 1;

    /// <summary>Makes a batch of the raw solution the current one: its stiffness matrix, with the mean added to make it regular.</summary>
    public void Load(Batch batch)
    {
        (ElementOperator op, Workspace work) = (finer.Space.Batches[batch.Index].Operator, finer.Work);
        var matrix = new LaneLu(room, op.Nodes);
        work.LoadMetrics(finer.Space.Batches[batch.Index]);
        Lanes area = work.Area(op.Rule), scale = Lanes.One / (area * (op.Shape == Shape.Interval ? area : Lanes.One));
        for (int node = 0; node < op.Nodes; node++)
        {
            unit[node] = Lanes.One;
            Differentiate(batch, unit);
            Test(op, slopes, matrix.Column(node));
            Lanes mean = work.Integral(op.Rule, op.AtPoints(unit, work.Inner, 1, work.Scratch), 1) / area;
            for (int n = 0; n < op.Nodes; n++) matrix.Column(node)[n] += scale * mean;
            unit[node] = default;
        }
        matrix.Factorise();
    }

    /// <summary>
    /// Writes one variable of the finer solution. It is corrected only in the lanes in which <paramref name="gains"/> is positive.
    /// </summary>
    /// <param name="gradient">As [node][x, y].</param>
    public void Improve(Batch batch, Lanes* concentration, Lanes* gradient, Lanes gains, int variable)
    {
        Batch higher = finer.Space.Batches[batch.Index];
        (ElementOperator op, Workspace work) = (higher.Operator, finer.Work);
        Lanes* nodal = work.Outer, correction = work.Rates;

        // Differences keep a uniform concentration exact.
        for (int n = 0; n < batch.Operator.Nodes; n++) work.Inner[n] = concentration[n] - concentration[0];
        transfers[batch].ToNodes.Apply(work.Inner, nodal, 1);
        transfers[batch].ToPoints.Apply(gradient, wanted, 2);
        Differentiate(batch, nodal);
        for (int i = 0; i < 2 * op.Points; i++) wanted[i] -= slopes[i];
        Test(op, wanted, correction);
        new LaneLu(room, op.Nodes).Solve(correction);
        for (int n = 0; n < op.Nodes; n++)
            finer.State.Of(higher)[n * finer.Variables + variable] =
                concentration[0] + nodal[n] + IfPositive(gains, correction[n], default);
    }

    /// <summary>Leaves the gradient at the points in <see cref="slopes"/>, as [point][x, y].</summary>
    void Differentiate(Batch batch, Lanes* nodal)
    {
        (int points, Metrics metrics) = (finer.Space.Batches[batch.Index].Operator.Points, finer.Work.Metrics);
        Lanes* reference = finer.Work.Values;
        transfers[batch].Slopes.Apply(nodal, reference, 1);
        for (int p = 0; p < points; p++)
        {
            Lanes r = reference[p] * metrics[p].InverseJacobian, s = reference[points + p] * metrics[p].InverseJacobian;
            (slopes[2 * p], slopes[2 * p + 1]) = (metrics[p].X(r, s), metrics[p].Y(r, s));
        }
    }

    /// <summary>The integrals of vectors against the gradients of the basis, over the mass.</summary>
    void Test(ElementOperator op, Lanes* vectors, Lanes* tested)
    {
        Workspace work = finer.Work;
        new Span<Lanes>(work.Terms + 2 * op.Points, op.Points + op.FacePoints).Clear();
        for (int p = 0; p < op.Points; p++, vectors += 2)
            (work.Terms[p], work.Terms[op.Points + p]) =
                (work.Metrics[p].R(vectors[0], vectors[1]), work.Metrics[p].S(vectors[0], vectors[1]));
        op.Integrate(work.Terms, work.Metrics.First, tested, 1, work.Scratch);
    }

    sealed class Transfer(ElementOperator from, ElementOperator to)
    {
        public LaneMatrix ToNodes { get; } = new(from.Element.Interpolation(to.Element.Nodes));

        public LaneMatrix ToPoints { get; } = new(from.Element.Interpolation(to.Rule.Points));

        public LaneMatrix Slopes { get; } = new(to.Element.DerivativeR(to.Rule.Points).Stack(to.Element.DerivativeS(to.Rule.Points)));
    }
}
