using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Elements;
using HpcDg.Discretization.Stages;
using HpcDg.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace HpcDg.Discretization.LowerOrders;

/// <summary>
/// The matrices of a simplex for species of unequal degree in a given flow. One of lower degree is read, gathered and advanced at its
/// <see cref="KeptNodes"/> alone. Its terms are evaluated at the points of all the others, so what a reaction takes from one it gives to another.
/// </summary>
internal sealed unsafe class ReducedOperator
{
    readonly ElementOperator op;
    readonly RaggedMap innerTrace, outerTrace;
    readonly bool* gathered;

    /// <param name="degrees">Of each variable. None is above the operator's.</param>
    ReducedOperator(ElementOperator op, Matrix<double> integrals, int[] degrees, Arena arena)
    {
        (this.op, ReferenceElement element, int variables) = (op, op.Element, degrees.Length);
        (int perFace, int[] distinct) = (op.FaceRule.Count, [.. degrees.Distinct()]);
        IEnumerable<int> Modes(int degree) => Enumerable.Range(0, op.Nodes).Where(mode => element.DegreeOfMode(mode) <= degree);
        Matrix<double> AtNodes(int degree) => KeptNodes.Rows(element.FromModes.Transpose(), Modes(degree)).Transpose();
        Dictionary<int, KeptNodes> inside = distinct.ToDictionary(degree => degree, degree => new KeptNodes(AtNodes(degree)));
        Dictionary<int, KeptNodes> onFace = distinct.ToDictionary(
            degree => degree, degree => new KeptNodes(element.Line.FromModes.SubMatrix(0, perFace, 0, Math.Min(perFace, degree + 1))));

        LaneMatrix Trace(int degree, Func<int, int, int> nodeOf) => new(
            element.Line.Interpolation(op.FaceRule.Points) * onFace[degree].ToAll,
            [.. Enumerable.Range(0, op.Faces).Select(face => new Placement(op.PointsOfFace(face), onFace[degree].Kept.Select(node => nodeOf(face, node))))]);
        innerTrace = new(degrees, degree => Trace(degree, (face, node) => element.FaceNodes[face][node]));
        outerTrace = new(degrees, degree => Trace(degree, (face, node) => face * perFace + node));
        gathered = arena.Copy<bool>(
            [.. Enumerable.Range(0, op.FacePoints).SelectMany(row => degrees.Select(degree => onFace[degree].Kept.Contains(row % perFace)))]);

        Interpolation = op.IsCollocated ? null : new(degrees, degree => new(
            element.Interpolation(op.Rule.Points) * inside[degree].ToAll, [new(Enumerable.Range(0, op.Points), inside[degree].Kept)]));

        // An interval has no use for the s flux.
        int[] terms = [.. Enumerable.Range(0, integrals.ColumnCount).Where(term => integrals.Column(term).AbsoluteMaximum() > 0)];
        Matrix<double> used = KeptNodes.Rows(integrals.Transpose(), terms).Transpose();
        Integration = new(degrees, degree => new(
            degree == op.Degree ? used : KeptNodes.Rows(AtNodes(degree), inside[degree].Kept) * KeptNodes.Rows(element.ToModes, Modes(degree)) * used,
            [new(inside[degree].Kept, terms)]));
        Completion = new(degrees, degree => inside[degree] is { Others.Length: > 0 } nodes
            ? new(KeptNodes.Rows(nodes.ToAll, nodes.Others), [new(nodes.Others, nodes.Kept)])
            : null);

        int[] unknowns = [.. Enumerable.Range(0, op.Nodes * variables).Where(i => inside[degrees[i % variables]].Kept.Contains(i / variables))];
        Unknowns = new(arena.Copy<int>(unknowns), unknowns.Length);
    }

    /// <summary>From the kept nodes to the points; null where the points are the nodes.</summary>
    public RaggedMap? Interpolation { get; }

    /// <summary>From a stage's terms to the rates of change at the kept nodes, times the Jacobian.</summary>
    public RaggedMap Integration { get; }

    /// <summary>Fills in the other nodes, in place, for all that reads the state and knows nothing of the species' degrees.</summary>
    public RaggedMap Completion { get; }

    /// <summary>The values at the kept nodes.</summary>
    public SomeValues Unknowns { get; }

    /// <summary>Null where no species is below the operator's degree, or the operator is not one matrix.</summary>
    public static ReducedOperator? For(ElementOperator op, IReadOnlyList<int> orders, Arena arena) =>
        orders.Min() < op.Degree && op.Integrals() is { } integrals ? new(op, integrals, [.. orders.Select(order => Math.Min(order, op.Degree))], arena) : null;

    /// <inheritdoc cref="FaceSet.Trace"/>
    public void Trace(Batch batch, BatchFaces faces, Field state, Workspace work)
    {
        if (op.IsCollocated)
        {
            faces.Trace(state, work.Inner, work.Outer, work.Scratch);
            return;
        }
        faces.GatherOuter(state, gathered, work.Scratch);
        innerTrace.Apply(state.Of(batch), work.Inner);
        outerTrace.Apply(work.Scratch, work.Outer);
    }

    /// <summary>From the current batch's terms to its rates. The division by the Jacobian goes into the step.</summary>
    public void Integrate(Workspace work)
    {
        Integration.Apply(work.Terms, work.Rates);
        work.Step *= work.Metrics[0].InverseJacobian;
    }
}
