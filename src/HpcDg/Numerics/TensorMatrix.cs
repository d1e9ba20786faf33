using MathNet.Numerics.LinearAlgebra;

namespace HpcDg.Numerics;

/// <summary>The Kronecker product of two matrices, applied by sum factorisation to a square of points with r running fastest.</summary>
internal sealed unsafe class TensorMatrix(Matrix<double> alongR, Matrix<double> alongS) : ILaneMap
{
    readonly LaneMatrix first = LaneMatrix.Repeated(alongR, alongS.ColumnCount);

    readonly LaneMatrix second = new(alongS, [.. Enumerable.Range(0, alongR.RowCount).Select(i => new Placement(
        Enumerable.Range(0, alongS.RowCount).Select(j => j * alongR.RowCount + i),
        Enumerable.Range(0, alongS.ColumnCount).Select(j => j * alongR.RowCount + i)))]);

    public void Apply(Lanes* input, Lanes* output, int variables, Lanes* scratch)
    {
        first.Apply(input, scratch, variables);
        second.Apply(scratch, output, variables);
    }
}
