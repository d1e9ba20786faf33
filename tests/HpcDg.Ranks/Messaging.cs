using HpcDg.Messages;
using HpcDg.Numerics;
using HpcDg.Parallel;

namespace HpcDg.Ranks;

internal static unsafe class Messaging
{
    public static void Collectives(Communicator ranks, string size)
    {
        Assert.Equal(int.Parse(size), ranks.Size);
        Reductions(ranks);
        Broadcasts(ranks);
        Exchanges(ranks);
        ExactSums(ranks);
        Errors(ranks);
    }

    /// <summary>Passes values both ways round a ring, with a reduction while they are under way.</summary>
    public static void Halos(Communicator ranks)
    {
        const int Up = 3, Down = 5000;
        int next = (ranks.Rank + 1) % ranks.Size, previous = (ranks.Rank + ranks.Size - 1) % ranks.Size;
        IHaloExchange halo = ranks.Connect([new(next, Sent: Up, Received: Down), new(previous, Sent: Down, Received: Up)]);
        using NativeArray<double> send = new(Up + Down), receive = new(Down + Up);
        long allocated = 0;
        for (int round = 0; round < 200; round++)
        {
            send.Span.Fill(round * 100 + ranks.Rank);
            Span<double> least = [round + ranks.Rank];
            long before = GC.GetAllocatedBytesForCurrentThread();
            halo.Start(send.Start, receive.Start);
            ranks.Reduce(least, Reduction.Min);
            halo.Finish();
            if (round > 0) allocated += GC.GetAllocatedBytesForCurrentThread() - before;

            Assert.Equal(round, least[0]);
            Assert.Equal(Down, receive.Span[..Down].Count(round * 100 + next));
            Assert.Equal(Up, receive.Span[Down..].Count(round * 100 + previous));
        }
        Assert.Equal(0, allocated);
    }

    /// <summary>The last rank finds that it has failed alone, while the others wait for it in a collective.</summary>
    public static void LastRankAborts(Communicator ranks)
    {
        if (ranks.Rank == ranks.Size - 1 && !ranks.AllArriveWithin(TimeSpan.FromMilliseconds(100))) ranks.Abort(3);
        ranks.GatherAll(0);
    }

    static void Reductions(Communicator ranks)
    {
        int size = ranks.Size, rank = ranks.Rank;
        double[] Reduced(Reduction how)
        {
            double[] values = [rank + 0.5, -1 - rank, rank == size / 2 ? double.NaN : 1, double.NegativeInfinity];
            ranks.Reduce(values, how);
            return values;
        }

        Assert.Equal([size * size / 2.0, -size * (size + 1) / 2, double.NaN, double.NegativeInfinity], Reduced(Reduction.Sum));
        Assert.Equal([0.5, -size, double.NaN, double.NegativeInfinity], Reduced(Reduction.Min));
        Assert.Equal([size - 0.5, -1, double.NaN, double.NegativeInfinity], Reduced(Reduction.Max));
        Assert.Equal(Enumerable.Range(0, size).Select(other => (long)other << 40), ranks.GatherAll((long)rank << 40));
        ranks.Reduce(Span<long>.Empty, Reduction.Sum);
    }

    static void Broadcasts(Communicator ranks)
    {
        int last = ranks.Size - 1;
        int[] values = [.. Enumerable.Range(0, 100_000)];
        Assert.True(values.SequenceEqual(ranks.Broadcast(ranks.Rank == last ? values : [], from: last)));
        Assert.Empty(ranks.Broadcast<int>(ranks.IsRoot ? [] : [1]));
    }

    static void Exchanges(Communicator ranks)
    {
        static (int, int, double)[] Letter(int from, int to) =>
            [.. Enumerable.Range(0, (from + 2 * to) % 3).Select(i => (from, to, i / 3.0))];

        int[] all = [.. Enumerable.Range(0, ranks.Size)];
        Assert.Equal(all.Select(from => Letter(from, ranks.Rank)), ranks.Exchange([.. all.Select(to => Letter(ranks.Rank, to))]));
    }

    static void ExactSums(Communicator ranks)
    {
        ExactSum whole = new(), share = new(), infinite = new();
        var random = new Random(1);
        for (int i = 0; i < 10_000; i++)
        {
            double term = Math.ScaleB(random.NextDouble() - 0.5, random.Next(-40, 40));
            whole.Add(term);
            if (i % ranks.Size == ranks.Rank) share.Add(term);
        }
        infinite.Add(ranks.Rank == ranks.Size - 1 ? double.NegativeInfinity : 1);
        Assert.Equal([whole.Value, double.NegativeInfinity], ExactSum.Total(ranks, share, infinite));
    }

    static void Errors(Communicator ranks)
    {
        var error = Assert.Throws<InputException>(() => ranks.Together(() =>
        {
            if (ranks.Rank >= ranks.Size / 2) throw new InputException($"from {ranks.Rank}");
        }));
        Assert.Equal($"from {ranks.Size / 2}", error.Message);
        Assert.True(ranks.AllArriveWithin(TimeSpan.FromMinutes(1)));
    }
}
