using HpcDg.Algebra;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Elements;
using HpcDg.Numerics;
using MathNet.Numerics.LinearAlgebra;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Implicit;

/// <summary>
/// Carries nodal fields to and from the vectors of a linear system, whose unknowns are the coefficients of the orthonormal modes,
/// as [element][mode][variable]. Equations are tested against the same modes, which keeps diffusion symmetric.
/// </summary>
internal sealed unsafe class ModalBasis
{
    readonly DgSpace space;
    readonly Workspace work;
    readonly PerOperator<Tables> tables;
    readonly int[] firstModes;

    public ModalBasis(DgSpace space, Workspace work)
    {
        (this.space, this.work, tables, firstModes) = (space, work, new(space.Layout, op => new(op.Element)), new int[space.Mesh.Count + 1]);
        for (int element = 0; element < space.Mesh.Count; element++)
            firstModes[element + 1] = firstModes[element] + space.Layout.BatchOf(element).Operator.Nodes;
    }

    /// <summary>Of all this rank's elements.</summary>
    public int Modes => firstModes[^1];

    /// <summary>The values of one mode at the nodes.</summary>
    public double[] Mode(Batch batch, int mode) => tables[batch].Modes[mode];

    /// <summary>The rows of a matrix for some number of variables.</summary>
    public BlockRow[] Rows(int variables, Func<int, BlockId[]> columnsOf)
    {
        var unknowns = new PerOperator<Unknown[]>(space.Layout, op =>
            [.. Enumerable.Range(0, op.Nodes * variables).Select(k => new Unknown(k % variables, op.Element.DegreeOfMode(k / variables)))]);
        var hats = new PerOperator<double[]>(space.Layout, op => [.. Hats(op.Element).SelectMany(value => Enumerable.Repeat(value, variables))]);
        return [.. Enumerable.Range(0, space.Mesh.Count).Select(element =>
        {
            Batch batch = space.Layout.BatchOf(element);
            return new BlockRow(space.Mesh.Number(element), unknowns[batch], columnsOf(element))
            {
                Vertices = [.. Enumerable.Range(0, CornersOf(batch.Operator.Element)).Select(corner => space.Mesh.VertexNumber(element, corner))],
                Hats = hats[batch],
            };
        })];
    }

    /// <summary>The vector in which every variable is 1 everywhere.</summary>
    public double[] Ones(int variables)
    {
        var ones = new double[Modes * variables];
        for (int element = 0; element < space.Mesh.Count; element++)
            ones.AsSpan(firstModes[element] * variables, variables).Fill(1 / Mode(space.Layout.BatchOf(element), 0)[0]);
        return ones;
    }

    /// <summary>The integrals of nodal values times each mode, by the operator's own mass matrix. They hold until the workspace is used.</summary>
    public Lanes* Test(Batch batch, Lanes* nodal, int variables)
    {
        ElementOperator op = batch.Operator;
        work.LoadMetrics(batch);
        Lanes* values = op.Shape.IsSimplex ? nodal : op.AtPoints(nodal, work.Room, variables, work.Scratch), weighted = work.Inner;
        for (int p = 0, i = 0, points = values == nodal ? op.Nodes : op.Points; p < points; p++)
        {
            for (int end = i + variables; i < end; i++) weighted[i] = values[i] * work.Metrics[p].Jacobian;
        }
        if (values != nodal) op.Projection.Apply(work.Inner, weighted = work.Outer, variables, work.Scratch);
        tables[batch].ToModes.Apply(weighted, work.Room, variables);
        return work.Room;
    }

    /// <summary>Copies some variables of a batch's tested equations into their vector.</summary>
    public void Store(Batch batch, Lanes* tested, int[] variables, Span<double> vector)
    {
        for (int lane = 0; lane < batch.Count; lane++)
            Pick(batch, tested, lane, variables, vector[(firstModes[space.Layout.Element(batch, lane)] * variables.Length)..]);
    }

    /// <summary>Copies some variables of one element's tested equations.</summary>
    public void Pick(Batch batch, Lanes* tested, int lane, int[] variables, Span<double> values)
    {
        for (int mode = 0, i = 0; mode < batch.Operator.Nodes; mode++, tested += work.Variables)
        {
            foreach (int variable in variables) values[i++] = Lane(tested + variable, lane);
        }
    }

    /// <summary>Adds a multiple of a vector to its variables in a field.</summary>
    public void Add(double scale, ReadOnlySpan<double> vector, int[] variables, Field field)
    {
        foreach (Batch batch in space.Batches)
        {
            int count = batch.Operator.Nodes * variables.Length;
            for (int lane = 0; lane < Width; lane++)
            {
                ReadOnlySpan<double> values = vector.Slice(firstModes[space.Layout.Element(batch, lane)] * variables.Length, count);
                for (int i = 0; i < count; i++) Lane(work.Inner + i, lane) = values[i];
            }
            tables[batch].FromModes.Apply(work.Inner, work.Outer, variables.Length);
            for (Lanes* from = work.Outer, end = from + count, to = field.Of(batch); from < end; to += field.Variables)
            {
                foreach (int variable in variables) to[variable] += scale * *from++;
            }
        }
    }

    public static int CornersOf(ReferenceElement element) => element.Degree == 0 ? 0 : element.Shape.Corners;

    public static IEnumerable<double> Hats(ReferenceElement element) => Enumerable.Range(0, CornersOf(element)).SelectMany(corner =>
        element.ToModes * Vector<double>.Build.DenseOfEnumerable(element.Nodes.Select(node => element.Shape.CornerWeight(corner, node))));

    sealed class Tables(ReferenceElement element)
    {
        public LaneMatrix ToModes { get; } = new(element.ToModes);

        public LaneMatrix FromModes { get; } = new(element.FromModes);

        public double[][] Modes { get; } = element.FromModes.ToColumnArrays();
    }
}
