using System.Diagnostics;
using HpcDg.Parallel;

namespace HpcDg.Cli.Studies.Scaling;

/// <summary>What communication costs a rank while all ranks communicate.</summary>
/// <param name="Latency">Seconds to exchange one short message.</param>
/// <param name="Bandwidth">Bytes a second, each way.</param>
/// <param name="Reduction">Seconds that a reduction takes for each doubling of the ranks.</param>
internal sealed record Network(double Latency, double Bandwidth, double Reduction)
{
    const int LongMessage = 1 << 15, Rounds = 5, ShortCalls = 40, LongCalls = 4;

    /// <summary>Collective, on two ranks or more. Partners are half the ranks apart, and so on different machines if there are several.</summary>
    public static Network Measure(Communicator ranks)
    {
        double latency = Exchange(ranks, 1, ShortCalls);
        double bandwidth = LongMessage * sizeof(double) / Exchange(ranks, LongMessage, LongCalls);
        return new(latency, bandwidth, Quickest(ranks, ShortCalls, () => ranks.Reduce([0.0], Parallel.Reduction.Max)) / Doublings(ranks.Size));
    }

    /// <summary>The levels of a binary tree over so many ranks.</summary>
    public static double Doublings(int ranks) => Math.Ceiling(Math.Log2(ranks));

    static unsafe double Exchange(Communicator ranks, int values, int calls)
    {
        (int to, int from) = ((ranks.Rank + ranks.Size / 2) % ranks.Size, (ranks.Rank + ranks.Size - ranks.Size / 2) % ranks.Size);
        IHaloExchange exchange = ranks.Connect([new(to, Sent: values, Received: 0), new(from, Sent: 0, Received: values)]);
        var buffers = new double[2 * values];
        return Quickest(ranks, calls, () =>
        {
            fixed (double* send = buffers)
            {
                exchange.Start(send, send + values);
                exchange.Finish();
            }
        });
    }

    /// <summary>The seconds of one call on the slowest rank, in the quickest of some rounds.</summary>
    static double Quickest(Communicator ranks, int calls, Action call) => Enumerable.Range(0, Rounds).Min(_ =>
    {
        var clock = Stopwatch.StartNew();
        for (int k = 0; k < calls; k++) call();
        Span<double> seconds = [clock.Elapsed.TotalSeconds / calls];
        ranks.Reduce(seconds, Parallel.Reduction.Max);
        return seconds[0];
    });
}
