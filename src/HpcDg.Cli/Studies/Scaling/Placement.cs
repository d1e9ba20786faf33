using HpcDg.Parallel;

namespace HpcDg.Cli.Studies.Scaling;

/// <summary>Where the ranks of a point ran.</summary>
/// <param name="IsOversubscribed">Whether any machine had more ranks than processors that they could use.</param>
internal sealed record Placement(int Machines, bool IsOversubscribed)
{
    /// <summary>Collective. A launcher may bind each rank to its own processors, so those of a machine's ranks are counted together.</summary>
    public static Placement Of(Communicator ranks)
    {
        long[] allowed = AllowedProcessors();

        // The runtime counts fewer than are allowed where a container has a quota, which all its ranks share.
        long quota = Environment.ProcessorCount < allowed.Length ? Environment.ProcessorCount : long.MaxValue;
        IGrouping<long, long[]>[] machines = [.. ranks.GatherLists([Parallel.Machines.Mark, quota, .. allowed]).GroupBy(rank => rank[0])];
        return new(machines.Length, machines.Any(on => on.Count() > Math.Min(on.Min(rank => rank[1]), on.SelectMany(rank => rank[2..]).Distinct().Count())));
    }

    /// <summary>From a list such as 0-3,8.</summary>
    static long[] AllowedProcessors() =>
    [
        .. from range in File.ReadLines("/proc/self/status").First(line => line.StartsWith("Cpus_allowed_list:", StringComparison.Ordinal)).Split(':', ',')[1..]
           let ends = Array.ConvertAll(range.Split('-'), int.Parse)
           from processor in Enumerable.Range(ends[0], ends[^1] - ends[0] + 1)
           select (long)processor,
    ];
}
