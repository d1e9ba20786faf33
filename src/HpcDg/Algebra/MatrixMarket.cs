using System.Text;
using HpcDg.Algebra.Matrices;

namespace HpcDg.Algebra;

/// <summary>Writes a system in the Matrix Market exchange format. The files do not depend on the ranks.</summary>
internal static class MatrixMarket
{
    /// <summary>Collective. Every value of every block is written, zero or not, so that a reader finds the blocks whole.</summary>
    public static void Write(BlockMatrix matrix, ReadOnlySpan<double> rightHandSide, string matrixPath, string rightHandSidePath)
    {
        var rows = new RowWriter(matrix);
        double[] b = rightHandSide.ToArray();
        rows.Write(matrixPath, new Section(Header("coordinate", $"{rows.Unknowns} {rows.Values}"), (text, row) =>
            rows.Visit(row, (i, j, value) => Encoding.ASCII.GetBytes($"{i + 1} {j + 1} {value}\n", text))));
        rows.Write(rightHandSidePath, new Section(Header("array", "1"), (text, row) =>
        {
            foreach (double value in b.AsSpan(matrix.Start(row), matrix.Local.Height(row))) Encoding.ASCII.GetBytes($"{value}\n", text);
        }));

        byte[] Header(string layout, string sizes) => Encoding.ASCII.GetBytes(
            $"%%MatrixMarket matrix {layout} real general\n% block size {string.Join(' ', rows.BlockSizes)}\n{rows.Unknowns} {sizes}\n");
    }
}
