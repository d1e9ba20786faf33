using System.Diagnostics;

namespace HpcDg.Parallel;

internal enum Call
{
    Halo,

    /// <summary>A reduction or a broadcast.</summary>
    Collective,
    AllToAll,
}

/// <summary>A stopwatch that also counts what this rank sends, and how long it waits for others, while it runs. Counting allocates nothing.</summary>
internal sealed class Traffic(Communicator ranks)
{
    readonly Stopwatch clock = new();
    readonly bool[] isNeighbour = new bool[ranks.Size];
    readonly long[] calls = new long[(int)Call.AllToAll + 1], ticks = new long[(int)Call.AllToAll + 1];
    long messages, bytes;

    public TimeSpan Elapsed => clock.Elapsed;

    public void Start()
    {
        ranks.Traffic = this;
        clock.Start();
    }

    public void Stop()
    {
        clock.Stop();
        ranks.Traffic = null;
    }

    /// <summary>Counts the messages of one halo exchange.</summary>
    public void Sent(ReadOnlySpan<Neighbour> neighbours)
    {
        foreach (Neighbour neighbour in neighbours)
        {
            if (neighbour.Sent > 0) (isNeighbour[neighbour.Rank], messages, bytes) = (true, messages + 1, bytes + (long)sizeof(double) * neighbour.Sent);
        }
    }

    /// <summary>Counts a call, and times it until the result is disposed.</summary>
    public Wait In(Call call)
    {
        calls[(int)call]++;
        return new(ref ticks[(int)call]);
    }

    /// <summary>Collective. The counts of every rank.</summary>
    public RankTraffic[] OfAllRanks()
    {
        long[] mine = [.. Enumerable.Range(0, ranks.Size).Where(rank => isNeighbour[rank]).Select(rank => (long)rank)];
        long inHalos = ticks[(int)Call.Halo];
        long[][] counts = ranks.GatherLists(
            [clock.ElapsedTicks, inHalos, ticks.Sum() - inHalos, messages, bytes, calls[(int)Call.Collective], calls[(int)Call.AllToAll], .. mine]);
        return [.. counts.Select(of => new RankTraffic(Seconds(of[0]), Seconds(of[1]), Seconds(of[2]), of[3], of[4], of[5], of[6], of[7..]))];
    }

    static double Seconds(long ticks) => (double)ticks / Stopwatch.Frequency;

    public readonly ref struct Wait
    {
        readonly ref long total;
        readonly long since = Stopwatch.GetTimestamp();

        public Wait(ref long total) => this.total = ref total;

        /// <summary>The default one times nothing.</summary>
        public void Dispose()
        {
            if (since != 0) total += Stopwatch.GetTimestamp() - since;
        }
    }
}

/// <summary>What one rank's <see cref="Traffic"/> came to. Waits are in seconds, and include the time to post the messages.</summary>
/// <param name="Messages">Those sent in halo exchanges, to which <paramref name="Bytes"/> and <paramref name="Neighbours"/> also belong.</param>
internal sealed record RankTraffic(
    double Seconds, double HaloWait, double CollectiveWait, long Messages, long Bytes, long Collectives, long AllToAlls, long[] Neighbours);
