using System.IO.Hashing;
using System.Text;

namespace HpcDg.Parallel;

/// <summary>Which ranks share a machine, and so its memory.</summary>
internal static class Machines
{
    /// <summary>Collective. How many there are here, this one included.</summary>
    public static int OnThisMachine(this Communicator ranks)
    {
        if (ranks.Size == 1) return 1;
        long machine = XxHash32.HashToUInt32(Encoding.UTF8.GetBytes(Environment.MachineName));
        return ranks.GatherAll(machine).AsSpan().Count(machine);
    }
}
