using System.Diagnostics;
using HpcDg.Parallel;
using HpcDg.Parallel.Libraries;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Parallel;

public class LauncherTests
{
    const string Step = "SLURM_STEP_NUM_TASKS=4 SLURM_PROCID=3 SLURM_LOCALID=1 SLURM_STEP_NUM_NODES=2";

    [Theory]
    [InlineData($"{Step} PMI_RANK=3 PMI_SIZE=4", "srun --mpi=pmi2: 3 of 4, 1 here, mpich openmpi")]
    [InlineData($"{Step} PMIX_RANK=3", "srun --mpi=pmix: 3 of 4, 1 here, openmpi mpich")]
    [InlineData($"{Step} PMIX_RANK=3 PMI_RANK=9 PMI_SIZE=16 MPI_LOCALNRANKS=4 MPI_LOCALRANKID=2", "MPICH's mpiexec: 9 of 16, 2 here, mpich")]
    [InlineData($"{Step} PMI_RANK=3 OMPI_COMM_WORLD_SIZE=8 OMPI_COMM_WORLD_RANK=7 OMPI_COMM_WORLD_LOCAL_RANK=0", "Open MPI's mpiexec: 7 of 8, 0 here, openmpi")]
    [InlineData("PALS_RANKID=5 PALS_LOCAL_RANKID=2 PMIX_RANK=5", "Cray's launcher: 5 of 0, 2 here, mpich openmpi")]
    [InlineData($"{Step} SLURM_PTY_PORT=1 SLURM_TASK_PID=1", null)]
    public void The_innermost_launcher_is_the_one_that_counts(string environment, string? expected)
    {
        Launch launch = Launch.Read(Variables(environment).GetValueOrDefault);
        Assert.Equal(expected, launch is null ? null
            : $"{launch.Name}: {launch.Rank} of {launch.Size}, {launch.LocalRank} here, {string.Join(' ', launch.Families.Select(family => family.Word))}");
    }

    [Theory]
    [InlineData("HPCDG_MPI=", "SLURM_PROCID", "srun --mpi=pmi2")]
    [InlineData("HPCDG_MPI=mpich", "PMIX_RANK", "libmpich.so.12 would make 4 separate runs")] // which shows only once MPI has started
    public void A_wrong_srun_is_refused_by_its_first_process_alone(string family, string rank, string message)
    {
        string step = $"{family} SLURM_STEP_NUM_TASKS=4 SLURM_STEP_NUM_NODES=1 {rank}";
        Outcome first = Version(Hpcdg.Start(1), $"{step}=0").Expect(2);
        Assert.Contains(message, first.Errors);
        Assert.Empty(first.Output);
        Assert.Equal(new Outcome(0, "", ""), Version(Hpcdg.Start(1), $"{step}=3"));
    }

    [Fact]
    public void One_family_under_the_launcher_of_the_other_is_refused_once()
    {
        Assert.Matches(
            @"^HPCDG_MPI is mpich.* 2 separate runs.*mpiexec\.mpich.*\n$",
            Version(Mpiexec.Under(MpiFamily.OpenMpi), "HPCDG_MPI=mpich").Expect(2).Errors);
        Assert.Matches(
            @"^Cannot use .*libmpi\.so\.40: it is Open MPI.*mpiexec\.openmpi.*\n$",
            Version(Mpiexec.Under(MpiFamily.Mpich), "HPCDG_MPI_LIBRARY=libmpi.so.40").Expect(2).Errors);
    }

    [Fact]
    public void A_command_in_a_batch_script_is_one_rank_and_loads_no_MPI()
    {
        Outcome outcome = Version(Hpcdg.Start(1), "SLURM_NTASKS=4 SLURM_PROCID=0 LD_DEBUG=files").Expect(0);
        Assert.Contains("libcoreclr", outcome.Errors);
        Assert.DoesNotContain("libmpi", outcome.Errors);
    }

    static Dictionary<string, string> Variables(string line) => line.Split(' ').Select(word => word.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]);

    static Outcome Version(ProcessStartInfo start, string variables)
    {
        start.ArgumentList.Add("--version");
        foreach ((string name, string value) in Variables(variables)) start.Environment[name] = value;
        return Command.Run(start);
    }
}
