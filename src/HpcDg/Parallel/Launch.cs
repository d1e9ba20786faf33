using HpcDg.Parallel.Libraries;

namespace HpcDg.Parallel;

/// <summary>How a launcher tells MPI of the other ranks.</summary>
internal enum Protocol
{
    None,
    Hydra,
    OpenMpi,
    Pals,
    Pmi2,
    Pmix,
}

/// <summary>What a launcher says to a process through its environment.</summary>
/// <param name="Size">The number of ranks, or 0 if it does not say.</param>
/// <param name="LocalRank">The number of this rank among those on its machine.</param>
internal sealed record Launch(string Name, Protocol Protocol, int Size, int Rank, int LocalRank, bool OnOneMachine)
{
    /// <summary>The families that can join these ranks, the likelier first.</summary>
    public MpiFamily[] Families => Protocol switch
    {
        Protocol.Hydra or Protocol.None => [MpiFamily.Mpich],
        Protocol.OpenMpi => [MpiFamily.OpenMpi],
        Protocol.Pmix => [MpiFamily.OpenMpi, MpiFamily.Mpich],
        _ => MpiFamily.All,
    };

    /// <summary>Null if no launcher started this process. An mpiexec may itself use srun, whose variables then stay set, so srun comes last.</summary>
    public static Launch? Read(Func<string, string?> variable)
    {
        const string World = "OMPI_COMM_WORLD";
        if (IsSet($"{World}_SIZE"))
            return Own("Open MPI's mpiexec", Protocol.OpenMpi, $"{World}_SIZE", $"{World}_RANK", $"{World}_LOCAL_RANK", $"{World}_LOCAL_SIZE");

        string? pmiRank = IsSet("PMI_RANK") ? "PMI_RANK" : IsSet("PMI_PORT") ? "PMI_ID" : null;
        if (pmiRank is not null && IsSet("MPI_LOCALNRANKS"))
            return Own("MPICH's mpiexec", Protocol.Hydra, "PMI_SIZE", pmiRank, "MPI_LOCALRANKID", "MPI_LOCALNRANKS");
        if (IsSet("PALS_RANKID")) return Own("Cray's launcher", Protocol.Pals, "PMI_SIZE", "PALS_RANKID", "PALS_LOCAL_RANKID", "PALS_LOCAL_SIZE");
        if (IsSet("PMIX_RANK")) return Scheduled(Protocol.Pmix, "PMIX_RANK");
        if (pmiRank is not null) return Scheduled(Protocol.Pmi2, pmiRank);

        // In the shell of 'srun --pty', a command is one process however many tasks the step has.
        bool inShell = IsSet("SLURM_PTY_PORT") && Number("SLURM_TASK_PID") != Environment.ProcessId;
        return IsSet("SLURM_STEP_NUM_TASKS") && !inShell ? Scheduled(Protocol.None, "SLURM_PROCID") : null;

        Launch Own(string name, Protocol protocol, string size, string rank, string localRank, string localSize) => new(
            name, protocol, Number(size) ?? 0, Number(rank) ?? 0, Number(localRank) ?? Number(rank) ?? 0, IsSet(size) && Number(size) == Number(localSize));

        Launch Scheduled(Protocol protocol, string rank) => new(
            IsSet("SLURM_STEP_NUM_TASKS") ? $"srun --mpi={protocol.ToString().ToLowerInvariant()}" : "this launcher", protocol,
            Number("PMI_SIZE") ?? Number("SLURM_STEP_NUM_TASKS") ?? 0, Number(rank) ?? 0, Number("SLURM_LOCALID") ?? Number(rank) ?? 0,
            Number("SLURM_STEP_NUM_NODES") == 1);

        bool IsSet(string name) => variable(name) is not null;

        int? Number(string name) => int.TryParse(variable(name), out int number) ? number : null;
    }
}
