using HpcDg.Algebra.Matrices;

namespace HpcDg.Algebra.Multigrid;

/// <summary>
/// A coarse matrix, with one unknown for each variable at each node, made stable. Galerkin coarsening leaves advection centred, which no
/// smoother can handle once it outweighs diffusion. So each edge gets some of the diffusion that would upwind it (Kuzmin and Turek
/// 2002, J. Comput. Phys. 175, 525), which is none in a symmetric matrix.
/// </summary>
internal sealed class NodalMatrix
{
    // Hat functions cut down to degree 0 can depend on each other, and this keeps such a matrix regular.
    const double Shift = 1e-13;

    // Diffusion is raised to this share of advection. Full upwinding is 1, and smears closed streamlines too much to correct them.
    const double Upwinding = 0.25;

    // For each entry and variable, the symmetric part of the variable's coupling to itself.
    readonly double[] symmetric;

    /// <summary>Collective. It changes the matrix.</summary>
    public NodalMatrix(DistributedMatrix matrix)
    {
        SparseBlocks<double> own = matrix.Local, borrowed = matrix.RowsOfGhosts(matrix.Halo).Within(matrix.Halo);
        (Matrix, Variables) = (matrix, (int)matrix.Ranks.Max(own.Rows > 0 ? own.Height(0) : 0));
        symmetric = new double[own.First[^1] * Variables];
        var added = new double[symmetric.Length];
        for (int row = 0; row < own.Rows; row++)
        {
            for (int entry = own.First[row]; entry < own.First[row + 1]; entry++)
            {
                int column = own.Columns[entry];
                (SparseBlocks<double> other, int otherRow) = column < own.Rows ? (own, column) : (borrowed, column - own.Rows);
                int opposite = other.Find(otherRow, row);
                for (int v = 0; v < Variables; v++)
                {
                    double there = Self(own, entry, v), back = opposite < 0 ? 0 : Self(other, opposite, v);
                    added[entry * Variables + v] = Math.Max(0, Upwinding * Math.Abs(there - back) - Math.Abs(there + back)) / 2;
                    symmetric[entry * Variables + v] = (there + back) / 2 - added[entry * Variables + v];
                }
            }
        }
        for (int row = 0; row < own.Rows; row++) Diffuse(row, added);
    }

    public DistributedMatrix Matrix { get; }

    public int Variables { get; }

    /// <summary>How strongly diffusion ties a variable across an entry: minus the symmetric part.</summary>
    public double Tie(int entry, int variable) => -symmetric[entry * Variables + variable];

    public double Diagonal(int row, int variable) => Self(Matrix.Local, Matrix.Local.Find(row, row), variable);

    void Diffuse(int row, double[] added)
    {
        SparseBlocks<double> own = Matrix.Local;
        for (int v = 0; v < Variables; v++)
        {
            ref double diagonal = ref Self(own, own.Find(row, row), v);
            for (int entry = own.First[row]; entry < own.First[row + 1]; entry++)
            {
                Self(own, entry, v) -= added[entry * Variables + v];
                diagonal += added[entry * Variables + v];
            }

            // A variable that the node's elements lack has an empty row.
            diagonal = diagonal == 0 ? 1 : diagonal * (1 + Shift);
        }
    }

    ref double Self(SparseBlocks<double> blocks, int entry, int variable) => ref blocks.Block(entry)[variable * (Variables + 1)];
}
