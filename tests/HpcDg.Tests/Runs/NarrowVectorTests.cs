using System.Diagnostics;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Runs;

public class NarrowVectorTests
{
    static readonly string Nested = Enumerable.Range(1, 30).Aggregate("dye", (inner, k) => $"if(dye > -{k}, min(max({inner}, -{k}), {k}), 0)");

    static readonly (string Name, string[] Overrides)[] Runs =
    [
        ("travelling-vortex", ["time.end=0.05", "mesh.grid.cells=[5,5]", "water.friction.manning=0.02", $"transport.species.dye.source=-{Nested}"]),
        ("standing-wave", ["time.end=0.05", "space.order=3"]),
        ("dimer", ["time={end=1,dt=0.25,scheme='theta',splitting='strang'}", "output.station_every=0.5"]),
    ];

    /// <summary>Without AVX-512, an operation on lanes that the JIT does not inline is a call that makes a stage twenty times slower.</summary>
    [Fact]
    public void Without_AVX_512_the_results_have_the_same_bits_and_no_operation_on_lanes_is_a_call()
    {
        using var folder = new TemporaryFolder();
        IEnumerable<string> lines = Runs.Select(run => string.Join('\t', [Examples.File(run.Name), folder.File(run.Name), .. run.Overrides]));
        ProcessStartInfo start = Mpiexec.Start(1, "HpcDg.Ranks", "Batchwise.Run", folder.Write("runs.txt", string.Join('\n', lines)));
        start.Environment["DOTNET_EnableAVX512"] = "0";
        start.Environment["DOTNET_JitDisasm"] = "HpcDg.Discretization*:* HpcDg.Physics*:* HpcDg.Numerics*:* UnrolledProduct Integrate Formula Sum";
        start.Environment["DOTNET_JitStdOutFile"] = folder.File("code.txt");
        Command.Run(start).Expect(0);

        Assert.All(Runs, run => Assert.Equal(Examples.Run(run.Name, run.Overrides).Stations, File.ReadAllText(folder.File($"{run.Name}/stations.csv"))));
        string[] code = File.ReadAllLines(folder.File("code.txt"));
        Assert.All(["UnrolledProduct(", "Formula(", "Sum("], name => Assert.Contains(code, line => line.Contains(name, StringComparison.Ordinal)));
        Assert.DoesNotContain(code, line => line.Contains("call     [System.Runtime.Intrinsics.Vector", StringComparison.Ordinal));
    }
}
