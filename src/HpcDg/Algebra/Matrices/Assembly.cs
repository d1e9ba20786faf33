using System.Runtime.InteropServices;
using HpcDg.Parallel;

namespace HpcDg.Algebra.Matrices;

/// <summary>Builds a matrix from blocks that any rank may give to any row. Blocks at one place add up.</summary>
internal sealed class Assembly(Communicator ranks)
{
    readonly List<Piece>[] pieces = [.. Enumerable.Range(0, ranks.Size).Select(_ => new List<Piece>())];
    readonly List<double>[] values = [.. Enumerable.Range(0, ranks.Size).Select(_ => new List<double>())];

    public void Add(Address row, Address column, ReadOnlySpan<double> block)
    {
        pieces[row.Rank].Add(new(row.Index, column, values[row.Rank].Count));
        values[row.Rank].AddRange(block);
    }

    /// <summary>Gives all of one row of a matrix to another row.</summary>
    public void AddRow(Address target, SparseBlocks<double> source, int row, Func<int, Address> columnAddress)
    {
        for (int entry = source.First[row]; entry < source.First[row + 1]; entry++)
            Add(target, columnAddress(source.Columns[entry]), source.Block(entry));
    }

    /// <summary>Collective, and the last call. The starts are those of this rank's own rows and columns.</summary>
    public DistributedMatrix Build(int[] rowStarts, int[] columnStarts)
    {
        Deliver(pieces);
        Deliver(values);
        IEnumerable<Address> columns = pieces.SelectMany(list => list).Select(piece => piece.Column);
        var halo = new BlockHalo(ranks, columnStarts, [.. columns.Where(column => column.Rank != ranks.Rank).Distinct().Order()]);

        var counts = new int[rowStarts.Length - 1];
        foreach (Piece piece in pieces.SelectMany(list => list)) counts[piece.Row]++;
        int[] first = Offsets.Of(counts);
        var sorted = new (int Column, int Sender, int Offset)[first[^1]];
        for (int sender = 0; sender < ranks.Size; sender++)
        {
            foreach (Piece piece in pieces[sender])
                sorted[first[piece.Row + 1] - counts[piece.Row]--] = (halo.Find(piece.Column), sender, piece.Offset);
        }

        var blocks = new SparseBlocks<double>(rowStarts, halo.Starts, values.Sum(list => (long)list.Count));
        var sum = new RowSum(halo.Starts);
        for (int row = 0; row < counts.Length; row++)
        {
            sum.Start(blocks.Height(row));
            foreach ((int column, int sender, int offset) in sorted.AsSpan(first[row]..first[row + 1]))
            {
                Span<double> block = sum[column];
                Vectors.AddScaled(1, CollectionsMarshal.AsSpan(values[sender]).Slice(offset, block.Length), block);
            }
            sum.AppendTo(blocks);
        }
        return new(blocks, halo);
    }

    /// <summary>Replaces what goes to each other rank by what came from it.</summary>
    void Deliver<T>(List<T>[] lists) where T : unmanaged
    {
        T[][] received = ranks.Exchange<T>([.. lists.Select((list, rank) => rank == ranks.Rank ? [] : list)]);
        for (int rank = 0; rank < ranks.Size; rank++)
        {
            if (rank != ranks.Rank) lists[rank] = [.. received[rank]];
        }
    }

    readonly record struct Piece(int Row, Address Column, int Offset);
}
