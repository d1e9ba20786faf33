using MathNet.Numerics.LinearAlgebra;

namespace HpcDg.Discretization.LowerOrders;

/// <summary>
/// As many of an element's or a face's nodes as determine a polynomial of lower degree. Each is the one that says most beyond those before
/// it, which keeps the interpolation from them well conditioned.
/// </summary>
internal sealed class KeptNodes
{
    /// <param name="modes">The polynomial's modes at all nodes, as [node][mode].</param>
    public KeptNodes(Matrix<double> modes)
    {
        int[] all = [.. Enumerable.Range(0, modes.RowCount)];
        Kept = modes.ColumnCount == all.Length ? all : [.. Choose(modes).Order()];
        Others = [.. all.Except(Kept)];
        ToAll = Others.Length == 0 ? Matrix<double>.Build.DenseIdentity(all.Length) : modes * Rows(modes, Kept).Inverse();
    }

    public int[] Kept { get; }

    public int[] Others { get; }

    /// <summary>From the values at the kept nodes to those at all.</summary>
    public Matrix<double> ToAll { get; }

    public static Matrix<double> Rows(Matrix<double> matrix, IEnumerable<int> rows) => Matrix<double>.Build.DenseOfRowVectors(rows.Select(matrix.Row));

    /// <summary>Gram-Schmidt on the rows, with the longest as each pivot.</summary>
    static IEnumerable<int> Choose(Matrix<double> modes)
    {
        for (int count = 0; count < modes.ColumnCount; count++)
        {
            int node = modes.RowNorms(2).MaximumIndex();
            Vector<double> direction = modes.Row(node).Normalize(2);
            modes -= (modes * direction).OuterProduct(direction);
            yield return node;
        }
    }
}
