namespace HpcDg.Parallel;

internal enum Reduction
{
    Sum,
    Min,
    Max,
}

/// <summary>A rank that shares faces with this one, and how many doubles go each way.</summary>
internal readonly record struct Neighbour(int Rank, int Sent, int Received);

/// <summary>A repeated exchange with fixed neighbours. Each buffer holds their messages back to back, in their order.</summary>
internal unsafe interface IHaloExchange
{
    /// <summary>How many batches of work go between nudges.</summary>
    const int BatchesToNudge = 64;

    void Start(double* send, double* receive);

    /// <summary>
    /// For long work between the two. A large message moves only while both ranks are inside MPI, so without this it would neither
    /// hide behind the work, nor let its sender get ahead.
    /// </summary>
    void Nudge();

    void Finish();
}

/// <summary>The ranks of a run. Every rank calls each collective, in the same order. Reductions and halos allocate nothing.</summary>
internal abstract class Communicator
{
    public abstract int Rank { get; }

    public abstract int Size { get; }

    public bool IsRoot => Rank == 0;

    /// <summary>What counts the messages and the waits just now, if anything does.</summary>
    public Traffic? Traffic { get; set; }

    /// <summary>A NaN on any rank gives NaN on all. A sum depends on the number of ranks, unlike an <see cref="ExactSum"/>.</summary>
    public abstract void Reduce(Span<double> values, Reduction how);

    public abstract void Reduce(Span<long> values, Reduction how);

    /// <summary>Returns on every rank the array that one rank passed; the others may pass an empty one.</summary>
    public abstract T[] Broadcast<T>(T[] values, int from = 0) where T : unmanaged;

    /// <summary>Sends consecutive runs of <paramref name="send"/> to each rank, and receives theirs in rank order.</summary>
    public abstract void AllToAll<T>(ReadOnlySpan<T> send, ReadOnlySpan<int> sendCounts, Span<T> receive, ReadOnlySpan<int> receiveCounts)
        where T : unmanaged;

    public abstract IHaloExchange Connect(IReadOnlyList<Neighbour> neighbours);

    /// <summary>Whether every rank makes this call in time. Unlike a collective it is safe when some never do; then only abort.</summary>
    public virtual bool AllArriveWithin(TimeSpan patience) => true;

    /// <summary>Collective, and the last call. A launcher takes a process that ends without it for one that crashed.</summary>
    public virtual void Leave()
    {
    }

    /// <summary>Ends every rank with an exit status, from one alone. It does not return.</summary>
    public virtual void Abort(int status) => Environment.Exit(status);
}
