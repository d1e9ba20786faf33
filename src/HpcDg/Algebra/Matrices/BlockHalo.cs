using HpcDg.Parallel;

namespace HpcDg.Algebra.Matrices;

/// <summary>A block by its owner and its place among the owner's blocks.</summary>
internal readonly record struct Address(int Rank, int Index) : IComparable<Address>
{
    public int CompareTo(Address other) => Rank != other.Rank ? Rank.CompareTo(other.Rank) : Index.CompareTo(other.Index);
}

/// <summary>Extends a vector by copies of other ranks' blocks, its ghosts, which are numbered after this rank's own.</summary>
internal sealed unsafe class BlockHalo
{
    readonly Address[] ghosts;
    readonly int[] shared;
    readonly double[] message;
    readonly IHaloExchange outward, inward;

    /// <summary>Collective. The ghosts are in ascending order.</summary>
    public BlockHalo(Communicator ranks, int[] ownStarts, Address[] ghosts)
    {
        (Ranks, this.ghosts, Own) = (ranks, ghosts, ownStarts.Length - 1);
        ILookup<int, int> owners = ghosts.ToLookup(ghost => ghost.Rank, ghost => ghost.Index);
        Readers = ranks.Exchange<int>([.. Enumerable.Range(0, ranks.Size).Select(rank => owners[rank].ToArray())]);
        int[][] sent = [.. Readers.Select(blocks => Array.ConvertAll(blocks, OwnSize))], received = ranks.Exchange<int>(sent);
        Starts = Offsets.Of(Enumerable.Range(0, Own).Select(OwnSize).Concat(received.SelectMany(sizes => sizes)));
        shared = [.. Readers.SelectMany(blocks => blocks).SelectMany(block => Enumerable.Range(ownStarts[block], OwnSize(block)))];
        message = new double[shared.Length];

        Neighbour[] neighbours = [.. sent.Select((sizes, rank) => new Neighbour(rank, sizes.Sum(), received[rank].Sum()))
            .Where(neighbour => neighbour.Sent + neighbour.Received > 0)];
        outward = ranks.Connect(neighbours);
        inward = ranks.Connect([.. neighbours.Select(neighbour => new Neighbour(neighbour.Rank, neighbour.Received, neighbour.Sent))]);

        int OwnSize(int block) => ownStarts[block + 1] - ownStarts[block];
    }

    public Communicator Ranks { get; }

    /// <summary>How many blocks are this rank's.</summary>
    public int Own { get; }

    /// <summary>How many blocks there are with the ghosts.</summary>
    public int Count => Starts.Length - 1;

    /// <summary>Where each block starts in an extended vector.</summary>
    public int[] Starts { get; }

    public int[] OwnStarts => Starts[..(Own + 1)];

    public IEnumerable<Address> Ghosts => ghosts;

    /// <summary>For each rank, the blocks of this one that it has as ghosts.</summary>
    public int[][] Readers { get; }

    public int Size(int block) => Starts[block + 1] - Starts[block];

    public Address AddressOf(int block) => block < Own ? new(Ranks.Rank, block) : ghosts[block - Own];

    /// <summary>The local number of a block, or a negative one if it is neither this rank's nor a ghost.</summary>
    public int Find(Address address) =>
        address.Rank == Ranks.Rank ? address.Index : Array.BinarySearch(ghosts, address) is >= 0 and int ghost ? Own + ghost : -1;

    /// <summary>Collective. Fills the ghosts of an extended vector.</summary>
    public void Gather(Span<double> extended)
    {
        for (int i = 0; i < shared.Length; i++) message[i] = extended[shared[i]];
        fixed (double* send = message, receive = extended[Starts[Own]..])
        {
            outward.Start(send, receive);
            outward.Finish();
        }
    }

    /// <summary>Collective. Adds the ghosts of an extended vector to their owners' blocks: the transpose of <see cref="Gather"/>.</summary>
    public void Scatter(Span<double> extended)
    {
        fixed (double* send = extended[Starts[Own]..], receive = message)
        {
            inward.Start(send, receive);
            inward.Finish();
        }
        for (int i = 0; i < shared.Length; i++) extended[shared[i]] += message[i];
    }

    /// <summary>Collective. Extends one value for each of this rank's blocks by those of the ghosts.</summary>
    public T[] Extend<T>(T[] own) where T : unmanaged
    {
        T[][] received = Ranks.Exchange<T>([.. Readers.Select(blocks => Array.ConvertAll(blocks, block => own[block]))]);
        return [.. own, .. received.SelectMany(part => part)];
    }
}
