using System.Text.Json.Nodes;
using HpcDg.Parallel;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Parallel;

public sealed class TrafficTests
{
    const string Channel = """
        mesh.grid = { x = [0, 4], y = [0, 1], cells = [8, 2] }
        space.order = 1
        time = { end = 0.05, dt = 0.01, scheme = "ssprk3" }
        transport = { velocity = [1, 0], species.c.initial = "x" }
        output.formats = []
        """;

    [Fact]
    public void In_a_channel_each_rank_sends_one_message_a_stage_to_those_beside_it_and_to_no_other()
    {
        using var folder = new TemporaryFolder();
        (string file, string[] methods) = (folder.Write("channel.toml", Channel), ["dg", "sem"]);
        string list = string.Join('\n', methods.Select(method => $"{file}\t{folder.File(method)}\tspace.method={method}"));
        Mpiexec.Scenario(4, "Batchwise.Run", folder.Write("runs.txt", list)).Expect(0);

        foreach (string method in methods)
        {
            JsonNode[] ranks = [.. JsonNode.Parse(File.ReadAllText(folder.File($"{method}/summary.json")))["per_rank"].AsArray()];
            Assert.Equal([1, 1, 2, 2], ranks.Select(rank => rank["neighbours"].AsArray().Count).Order());
            Assert.All(ranks, rank =>
            {
                int neighbours = rank["neighbours"].AsArray().Count;
                Assert.Equal($"{rank["adjacent"]}", $"{rank["neighbours"]}");
                Assert.Equal($"{rank["touching"]}", $"{rank["neighbours"]}");
                Assert.Equal((4, 2 * neighbours), ((int)rank["elements"], (int)rank["shared_faces"]));
                Assert.Equal((5 * 3 * neighbours, 5, 0), ((int)rank["messages"], (int)rank["collectives"], (int)rank["all_to_alls"]));
                Assert.InRange((double)rank["halo_wait_s"] + (double)rank["collective_wait_s"], 1e-9, (double)rank["stepping_s"]);
            });
        }
    }

    [Fact]
    public void Counting_allocates_nothing()
    {
        var traffic = new Traffic(new SingleRank());
        Neighbour[] neighbours = [new(Rank: 0, Sent: 3, Received: 7), new(Rank: 0, Sent: 0, Received: 1)];
        long before = GC.GetAllocatedBytesForCurrentThread();
        traffic.Start();
        using (traffic.In(Call.Collective)) traffic.Sent(neighbours);
        traffic.Stop();
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.True(traffic.OfAllRanks() is [{ Messages: 1, Bytes: 24, Collectives: 1, Neighbours: [0] }]);
    }
}
