using HpcDg.Messages;

namespace HpcDg.Parallel;

/// <summary>Tells from the environment what started this process.</summary>
internal static class Launcher
{
    /// <summary>Joins the other ranks, once in a process. Without a launcher there are none, and MPI is not loaded.</summary>
    public static Communicator Join()
    {
        if (Number("OMPI_COMM_WORLD_SIZE") is > 1 and int copies)
        {
            throw Refusal("OMPI_COMM_WORLD_RANK", $"Open MPI's mpiexec would start {copies} separate runs, because hpcdg uses MPICH. "
                + $"Start it with 'mpiexec.mpich -n {copies}' or 'scripts/hpcdg -n {copies}'.");
        }

        if (IsSet("PMI_RANK") || IsSet("PMI_PORT"))
        {
            return Mpich.TryLoad() ? new MpichCommunicator() : throw Refusal(IsSet("PMI_RANK") ? "PMI_RANK" : "PMI_ID",
                $"Cannot load {Mpich.Library}. Install MPICH (Debian's package is mpich), or add its folder to LD_LIBRARY_PATH.");
        }

        // In the shell of 'srun --pty', a command is one process however many tasks the step has.
        if (Number("SLURM_STEP_NUM_TASKS") is > 1 and int tasks && !IsSet("SLURM_PTY_PORT"))
            throw Refusal("SLURM_PROCID", $"This srun would start {tasks} separate runs. Start hpcdg with 'srun --mpi=pmi2'.");

        return new SingleRank();
    }

    /// <summary>Only the first process reports. The others exit 0, or the launcher would kill it before it spoke.</summary>
    static InputException Refusal(string rankVariable, string message)
    {
        if (Number(rankVariable) > 0) Environment.Exit(0);
        return new(message);
    }

    static bool IsSet(string variable) => Environment.GetEnvironmentVariable(variable) is not null;

    static int Number(string variable) => int.TryParse(Environment.GetEnvironmentVariable(variable), out int number) ? number : 0;
}
