using HpcDg.Messages;
using HpcDg.Parallel.Libraries;

namespace HpcDg.Parallel;

/// <summary>Joins the ranks that a launcher started, through an MPI that suits it, or refuses to be one of several separate runs.</summary>
internal static class Launcher
{
    const string Cure = "Use 'srun --mpi=pmi2' for MPICH's family, 'srun --mpi=pmix' for Open MPI, or the mpiexec that came with the library.";

    /// <summary>Null if no launcher started this process.</summary>
    public static Launch? Current { get; } = Launch.Read(Environment.GetEnvironmentVariable);

    /// <summary>Once in a process. One rank does not load MPI.</summary>
    public static Communicator Join()
    {
        if (Current?.Protocol == Protocol.OpenMpi) KeepOutputPlain();
        if (Current is not { Size: not 1 } launch) return new SingleRank();
        MpiFamily[] families = SaidBy(launch.Rank, () => Families(launch));

        // Machines may differ in what is installed, so each speaks for itself.
        MpiLibrary library = SaidBy(launch.LocalRank, () => MpiLibrary.Find(families, found => ObjectionTo(found, launch)));
        if (launch.OnOneMachine) KeepOffTheNetwork();
        var ranks = new MpiCommunicator(library);
        if (ranks.Size >= launch.Size) return ranks;
        ranks.Leave();
        return SaidBy<Communicator>(launch.Rank, () => throw new InputException(
            $"Under {launch.Name}, {library.Library.File} would make {launch.Size} separate runs. {Cure} {MpiFamily.Variable} chooses the family."));
    }

    static MpiFamily[] Families(Launch launch) => MpiFamily.Forced switch
    {
        // Some of MPICH's family ask SLURM for themselves.
        var forced when launch.Protocol == Protocol.None && forced != MpiFamily.Mpich && (forced is not null || Site.Variable(MpiLibrary.Variable) is null) =>
            throw new InputException($"This srun would start {launch.Size} separate runs. {Cure}"),
        null => launch.Families,
        var forced when launch.Families.Contains(forced) => [forced],
        var forced => throw new InputException($"{MpiFamily.Variable} is {forced.Word}, but under {launch.Name} that would make {launch.Size} separate runs. "
            + $"Start hpcdg with {forced.Name}'s mpiexec (Debian's mpiexec.{forced.Word}), or unset {MpiFamily.Variable}."),
    };

    static string? ObjectionTo(MpiLibrary library, Launch launch) =>
        !launch.Families.Contains(library.Family)
            ? $"it is {library.Family.Name}, which under {launch.Name} would make separate runs; it needs its own (Debian's mpiexec.{library.Family.Word})"
        : launch.Protocol == Protocol.Pmi2 && !library.SpeaksPmi2 ? $"this Open MPI cannot start under {launch.Name}; it needs 'srun --mpi=pmix'"
        : null;

    /// <summary>Open MPI gives each rank a false terminal, to which the runtime would send escape codes when the console is first used.</summary>
    static void KeepOutputPlain()
    {
        string? terminal = Environment.GetEnvironmentVariable("TERM");
        Environment.SetEnvironmentVariable("TERM", null);
        _ = Console.WindowWidth;
        Environment.SetEnvironmentVariable("TERM", terminal);
    }

    /// <summary>Shared memory needs no port, and no search for adapters.</summary>
    static void KeepOffTheNetwork()
    {
        SharedLibrary.SetDefault("UCX_TLS", "self,sm");
        SharedLibrary.SetDefault("OMPI_MCA_pml", "ob1");
        SharedLibrary.SetDefault("OMPI_MCA_btl", "^tcp,openib,ofi,uct,usnic");
    }

    /// <summary>Only process 0 reports a refusal. The others exit 0, or the launcher would kill it before it spoke.</summary>
    static T SaidBy<T>(int process, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException) when (process > 0)
        {
            Environment.Exit(0);
            throw;
        }
    }
}
