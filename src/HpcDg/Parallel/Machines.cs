using System.IO.Hashing;
using System.Text;

namespace HpcDg.Parallel;

/// <summary>Which ranks share a machine, and so its memory.</summary>
internal static class Machines
{
    /// <summary>Tells this machine from others.</summary>
    public static long Mark => (long)XxHash64.HashToUInt64(Encoding.UTF8.GetBytes(Environment.MachineName));

    /// <summary>Collective. The sum over the ranks here, this one included. By default it counts them.</summary>
    public static long OnThisMachine(this Communicator ranks, long mine = 1)
    {
        if (ranks.Size == 1) return mine;
        long mark = Mark;
        return ranks.GatherAll(mark).Zip(ranks.GatherAll(mine)).Where(rank => rank.First == mark).Sum(rank => rank.Second);
    }
}
