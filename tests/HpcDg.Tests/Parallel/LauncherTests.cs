using System.Diagnostics;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Parallel;

public class LauncherTests
{
    [Theory]
    [InlineData("OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_RANK", "mpiexec.mpich -n 4")]
    [InlineData("SLURM_STEP_NUM_TASKS", "SLURM_PROCID", "srun --mpi=pmi2")]
    public void Another_launcher_is_refused_by_its_first_process_alone(string size, string rank, string cure)
    {
        Outcome first = Version((size, "4"), (rank, "0")).Expect(2);
        Assert.Contains(cure, first.Errors);
        Assert.Empty(first.Output);
        Assert.Equal(new Outcome(0, "", ""), Version((size, "4"), (rank, "3")));
    }

    [Fact]
    public void A_command_in_a_batch_script_is_one_rank_and_loads_no_MPI()
    {
        Outcome outcome = Version(("SLURM_NTASKS", "4"), ("SLURM_PROCID", "0"), ("LD_DEBUG", "files")).Expect(0);
        Assert.Contains("libcoreclr", outcome.Errors);
        Assert.DoesNotContain("libmpich", outcome.Errors);
    }

    static Outcome Version(params (string Name, string Value)[] variables)
    {
        ProcessStartInfo start = Hpcdg.Start(1, "--version");
        foreach ((string name, string value) in variables) start.Environment[name] = value;
        return Command.Run(start);
    }
}
