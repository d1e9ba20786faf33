using HpcDg.Ranks;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Output;

public class RanksTests : FolderTest
{
    [Theory]
    [InlineData(24, 3, 2)]
    [InlineData(4, 2, 5)] // more ranks than elements
    public void Every_file_is_the_same_after_a_kill_and_a_restart_on_other_ranks(int elements, int first, int second)
    {
        string folder = Scratch.File("at 12:00"); // MPI-IO gives a colon a meaning
        Mpiexec.Scenario(first, "Writing.Run", folder, $"{elements}", "4", "true").Expect(0);
        Outcome restart = Mpiexec.Scenario(second, "Writing.Run", folder, $"{elements}", "5", "false").Expect(0);
        Assert.Equal("", restart.Errors + restart.Output);
        Assert.Equal(Unbroken(new KnownRun(folder) { Solution = ranks => new(ranks, elements), End = 5 }), Contents(folder));
    }

    [Fact]
    public void A_library_that_does_not_load_is_named_before_anything_is_written()
    {
        var start = Mpiexec.Start(1, "HpcDg.Ranks", "Writing.Run", Fresh.Folder, "12", "1", "false");
        start.Environment["HPCDG_HDF5_LIBRARY"] = Scratch.Write("libhdf5.so", "");
        Assert.Contains("libhdf5.so: file too short. Point HPCDG_HDF5_LIBRARY to HDF5", Command.Run(start).Expect(1).Errors);
        Assert.False(Path.Exists(Fresh.Folder));
    }

    [Fact]
    public void Records_travel_in_slices_to_their_blocks_and_back() => Mpiexec.Scenario(3, "Writing.Slices").Expect(0);

    [Fact]
    public void A_fault_on_one_rank_is_thrown_on_all() =>
        Assert.Equal("", Mpiexec.Scenario(2, "Writing.Faults", Fresh.Folder).Expect(0).Errors);
}
