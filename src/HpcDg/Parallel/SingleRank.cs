namespace HpcDg.Parallel;

/// <summary>A run that no launcher started. It never loads MPI.</summary>
internal sealed unsafe class SingleRank : Communicator, IHaloExchange
{
    public override int Rank => 0;

    public override int Size => 1;

    public override void Reduce(Span<double> values, Reduction how)
    {
    }

    public override void Reduce(Span<long> values, Reduction how)
    {
    }

    public override T[] Broadcast<T>(T[] values, int from = 0) => values;

    public override void AllToAll<T>(ReadOnlySpan<T> send, ReadOnlySpan<int> sendCounts, Span<T> receive, ReadOnlySpan<int> receiveCounts) =>
        send.CopyTo(receive);

    public override IHaloExchange Connect(IReadOnlyList<Neighbour> neighbours) => this;

    public void Start(double* send, double* receive)
    {
    }

    public void Nudge()
    {
    }

    public void Finish()
    {
    }
}
