using MathNet.Numerics.LinearAlgebra;

namespace HpcDg.Numerics;

/// <summary>The Kronecker product of one matrix for each axis, applied by sum factorisation to a box of points with r running fastest.</summary>
/// <remarks>The scratch holds the result of every pass but the last.</remarks>
internal sealed unsafe class TensorMatrix : ILaneMap
{
    readonly (LaneMatrix Matrix, int Points)[] passes;
    readonly ByVariables<Product>? chains;

    public TensorMatrix(params Matrix<double>[] factors)
    {
        passes = [.. factors.Select((factor, axis) =>
        {
            int below = Product(factors[..axis].Select(done => done.RowCount)), above = Product(factors[(axis + 1)..].Select(due => due.ColumnCount));
            return (OnLines(factor, below, above), below * factor.RowCount * above);
        })];
        if (passes.All(pass => pass.Points <= UnrolledProduct.MostChained) && Passes.Sum(pass => pass.Multiplications) <= UnrolledProduct.MostMultiplications)
            chains = new(variables => UnrolledProduct.Chain(variables, Passes));
    }

    public ProductBlock[] Passes => [.. passes.Select(pass => pass.Matrix.Block)];

    /// <summary>A matrix on every line along one axis, given the number of points that the faster and the slower axes span.</summary>
    public static LaneMatrix OnLines(Matrix<double> matrix, int below, int above) => new(matrix, [..
        from outer in Enumerable.Range(0, above)
        from inner in Enumerable.Range(0, below)
        select new Placement(Line(matrix.RowCount, outer, inner, below), Line(matrix.ColumnCount, outer, inner, below))]);

    public void Apply(Lanes* input, Lanes* output, int variables, Lanes* scratch)
    {
        if (chains is not null)
        {
            chains[variables](input, output);
            return;
        }
        foreach ((LaneMatrix matrix, int points) in passes.AsSpan(..^1))
        {
            matrix.Apply(input, scratch, variables);
            input = scratch;
            scratch += points * variables;
        }
        passes[^1].Matrix.Apply(input, output, variables);
    }

    static IEnumerable<int> Line(int count, int outer, int inner, int below) => Enumerable.Range(outer * count, count).Select(k => k * below + inner);

    static int Product(IEnumerable<int> counts) => counts.Aggregate(1, (product, count) => product * count);
}
