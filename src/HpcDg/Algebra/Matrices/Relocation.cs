using HpcDg.Parallel;

namespace HpcDg.Algebra.Matrices;

/// <summary>Moves the blocks of a square system from each rank to a host, where they stand in the order of their ranks.</summary>
internal sealed class Relocation
{
    readonly BlockHalo guests;
    readonly double[] extended;
    readonly int ownLength;
    readonly bool isHost;

    /// <summary>Collective. A host must be the first of the ranks that it serves.</summary>
    public Relocation(DistributedMatrix matrix, Func<int, int> hostOf)
    {
        Communicator ranks = matrix.Ranks;
        long[] counts = ranks.GatherAll(matrix.Local.Rows);
        int[] firsts = new int[ranks.Size], filled = new int[ranks.Size];
        for (int rank = 0; rank < ranks.Size; rank++)
        {
            firsts[rank] = filled[hostOf(rank)];
            filled[hostOf(rank)] += (int)counts[rank];
        }

        isHost = hostOf(ranks.Rank) == ranks.Rank;
        IEnumerable<int> senders = Enumerable.Range(0, ranks.Size).Where(rank => rank != ranks.Rank && hostOf(rank) == ranks.Rank);
        guests = new(ranks, matrix.Local.RowStarts,
            [.. senders.SelectMany(rank => Enumerable.Range(0, (int)counts[rank]).Select(index => new Address(rank, index)))]);
        (extended, ownLength) = (new double[guests.Starts[^1]], matrix.Length);

        var assembly = new Assembly(ranks);
        for (int row = 0; row < matrix.Local.Rows; row++) assembly.AddRow(Moved(row), matrix.Local, row, Moved);
        int[] starts = isHost ? guests.Starts : [0];
        Matrix = assembly.Build(starts, starts);

        Address Moved(int block)
        {
            Address old = matrix.Halo.AddressOf(block);
            return new(hostOf(old.Rank), firsts[old.Rank] + old.Index);
        }
    }

    public DistributedMatrix Matrix { get; }

    /// <summary>Collective. Moves one value for each block.</summary>
    public T[] SendLabels<T>(T[] labels) where T : unmanaged => guests.Extend(labels)[..Matrix.Local.Rows];

    /// <summary>Collective. The moved vector, until the next call.</summary>
    public ReadOnlySpan<double> Send(ReadOnlySpan<double> vector)
    {
        vector.CopyTo(extended);
        guests.Gather(extended);
        return isHost ? extended : [];
    }

    /// <summary>Collective.</summary>
    public void Return(ReadOnlySpan<double> moved, Span<double> vector)
    {
        Array.Clear(extended);
        moved.CopyTo(extended);
        guests.Scatter(extended);
        extended.AsSpan(0, ownLength).CopyTo(vector);
    }
}
