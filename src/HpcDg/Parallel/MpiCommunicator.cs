using System.Diagnostics;
using System.Runtime.InteropServices;
using HpcDg.Parallel.Libraries;

namespace HpcDg.Parallel;

/// <summary>All the ranks that a launcher started. Only the thread that joined may use it, except to abort.</summary>
internal sealed unsafe class MpiCommunicator : Communicator
{
    public MpiCommunicator(MpiLibrary library) => (Rank, Size) = Mpi.Start(library);

    public override int Rank { get; }

    public override int Size { get; }

    public override void Reduce(Span<double> values, Reduction how)
    {
        if (how == Reduction.Sum)
        {
            using Traffic.Wait wait = In(Call.Collective);
            fixed (double* start = values) Transfers.Await(Mpi.Reduce(start, values.Length, how));
            return;
        }

        // MPI's comparison of a NaN or a signed zero depends on the order, and ranks that disagree would part ways. Integers have neither.
        Span<long> keys = MemoryMarshal.Cast<double, long>(values);
        for (int i = 0; i < keys.Length; i++)
            keys[i] = !double.IsNaN(values[i]) ? MirrorNegative(keys[i]) : how == Reduction.Min ? long.MinValue : long.MaxValue;
        Reduce(keys, how);
        foreach (ref long key in keys) key = MirrorNegative(key);
    }

    public override void Reduce(Span<long> values, Reduction how)
    {
        using Traffic.Wait wait = In(Call.Collective);
        fixed (long* start = values) Transfers.Await(Mpi.Reduce(start, values.Length, how));
    }

    public override T[] Broadcast<T>(T[] values, int from = 0)
    {
        using Traffic.Wait wait = In(Call.Collective);
        int length = values.Length;
        Transfers.Await(Mpi.Broadcast((byte*)&length, sizeof(int), from));
        T[] result = Rank == from ? values : GC.AllocateUninitializedArray<T>(length);
        var transfers = new Transfers(expected: 1);
        fixed (T* start = result)
        {
            transfers.Broadcast(start, (long)length * sizeof(T), from);
            transfers.Finish();
        }
        return result;
    }

    public override void AllToAll<T>(ReadOnlySpan<T> send, ReadOnlySpan<int> sendCounts, Span<T> receive, ReadOnlySpan<int> receiveCounts)
    {
        var partners = new Neighbour[Size];
        for (int rank = 0; rank < Size; rank++) partners[rank] = new(rank, sendCounts[rank], receiveCounts[rank]);
        ArgumentOutOfRangeException.ThrowIfLessThan(send.Length, partners.Sum(partner => (long)partner.Sent));
        ArgumentOutOfRangeException.ThrowIfLessThan(receive.Length, partners.Sum(partner => (long)partner.Received));

        using Traffic.Wait wait = In(Call.AllToAll);
        var exchange = new NeighbourExchange(partners);
        fixed (T* outgoing = send, incoming = receive)
        {
            exchange.Start(outgoing, incoming);
            exchange.Finish();
        }
    }

    public override IHaloExchange Connect(IReadOnlyList<Neighbour> neighbours) => new HaloExchange(this, [.. neighbours]);

    public override bool AllArriveWithin(TimeSpan patience)
    {
        long start = Stopwatch.GetTimestamp();
        for (nint request = Mpi.Barrier(); !Mpi.IsDone(request); Thread.Sleep(1))
        {
            if (Stopwatch.GetElapsedTime(start) > patience) return false;
        }
        return true;
    }

    public override void Leave()
    {
        // Early ranks wait here, where they yield their core, and not inside MPI.
        Reduce([0L], Reduction.Max);
        Mpi.Leave();
    }

    public override void Abort(int status) => Mpi.Abort(status);

    /// <summary>Maps the bits of doubles to integers in the same order, and back.</summary>
    static long MirrorNegative(long bits) => bits < 0 ? bits ^ long.MaxValue : bits;

    Traffic.Wait In(Call call) => Traffic is null ? default : Traffic.In(call);

    sealed class HaloExchange(MpiCommunicator ranks, Neighbour[] neighbours) : IHaloExchange
    {
        readonly NeighbourExchange exchange = new(neighbours);

        public void Start(double* send, double* receive)
        {
            using Traffic.Wait wait = ranks.In(Call.Halo);
            ranks.Traffic?.Sent(neighbours);
            exchange.Start(send, receive);
        }

        public void Nudge() => exchange.Nudge();

        public void Finish()
        {
            using Traffic.Wait wait = ranks.In(Call.Halo);
            exchange.Finish();
        }
    }

    sealed class NeighbourExchange(Neighbour[] neighbours)
    {
        readonly Transfers transfers = new(expected: 2 * neighbours.Length);

        public void Start<T>(T* send, T* receive) where T : unmanaged
        {
            foreach (Neighbour neighbour in neighbours)
            {
                transfers.Receive(receive, (long)neighbour.Received * sizeof(T), neighbour.Rank);
                receive += neighbour.Received;
            }
            foreach (Neighbour neighbour in neighbours)
            {
                transfers.Send(send, (long)neighbour.Sent * sizeof(T), neighbour.Rank);
                send += neighbour.Sent;
            }
        }

        public void Nudge() => transfers.Nudge();

        public void Finish() => transfers.Finish();
    }
}
