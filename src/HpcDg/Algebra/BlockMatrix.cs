using HpcDg.Algebra.Matrices;
using HpcDg.Parallel;

namespace HpcDg.Algebra;

/// <summary>A dense block of a matrix, stored column by column.</summary>
internal readonly ref struct Block(Span<double> values, int rows)
{
    public Span<double> Values { get; } = values;

    public int Rows => rows;

    public int Columns => Values.Length / rows;

    public ref double this[int row, int column] => ref Values[column * rows + row];
}

/// <summary>
/// A square sparse matrix of dense blocks, whose rows are spread over the ranks. The pattern is fixed, and the values start at zero:
/// <code>
/// matrix.Clear();
/// Block block = matrix.Block(row, neighbour.Number);
/// block[i, j] += value;
/// solver.Solve(b, x);
/// </code>
/// A vector is a span of <see cref="DistributedMatrix.Length"/> values: this rank's blocks, back to back in the order of its rows.
/// Test the equations against the basis of the unknowns and do not divide them by the mass, so that diffusion stays symmetric.
/// </summary>
internal sealed class BlockMatrix : DistributedMatrix
{
    readonly long[] numbers;

    /// <summary>Collective. A rank may have no rows.</summary>
    public BlockMatrix(Communicator ranks, IReadOnlyList<BlockRow> rows) : this(rows, BlockPattern.Of(ranks, rows))
    {
    }

    BlockMatrix(IReadOnlyList<BlockRow> rows, BlockPattern pattern) : base(pattern.Blocks, pattern.Halo)
    {
        (Rows, numbers) = (rows, pattern.Numbers);
        IEnumerable<Unknown> unknowns = rows.Select(row => row.Unknowns).Distinct().SelectMany(kind => kind);
        Variables = 1 + (int)Ranks.Max(unknowns.Select(unknown => unknown.Variable).DefaultIfEmpty().Max());
    }

    public IReadOnlyList<BlockRow> Rows { get; }

    /// <summary>How many variables there are on all ranks together.</summary>
    public int Variables { get; }

    /// <summary>
    /// Whether the blocks are the nodes of a continuous space. Advection is then centred, which no incomplete factorisation survives, so the
    /// preconditioners are those of a copy that is upwinded in part, as a coarse level is.
    /// </summary>
    public bool IsNodal { get; init; }

    /// <summary>Whether, of a nodal matrix, exact factors are cheap enough to fall back on where that copy is too unlike it.</summary>
    public bool IsCheapToFactorise { get; init; }

    /// <summary>Grows whenever the values may have changed on this rank, which is how a solver knows to factorise again.</summary>
    public long Version { get; private set; }

    /// <summary>Where the unknowns of one of this rank's rows start in a vector.</summary>
    public int Start(int row) => Local.RowStarts[row];

    /// <summary>The block to fill in <c>Rows[row]</c> at the column with a global number. Ask for it again after a solve.</summary>
    public Block Block(int row, long column)
    {
        Version++;
        return new(Local.Block(Entry(row, column)), Local.Height(row));
    }

    /// <summary>The place of that block among all of this rank's. It is the same in all matrices whose rows name the same columns.</summary>
    public int Entry(int row, long column)
    {
        for (int entry = Local.First[row]; entry < Local.First[row + 1]; entry++)
        {
            if (numbers[Local.Columns[entry]] == column) return entry;
        }
        throw new ArgumentOutOfRangeException(nameof(column), $"Row {Rows[row].Number} has no column {column}.");
    }

    public void Clear()
    {
        Version++;
        Array.Clear(Local.Values);
    }
}
