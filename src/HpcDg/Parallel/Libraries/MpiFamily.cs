using HpcDg.Messages;
using static MPI.Unsafe;

namespace HpcDg.Parallel.Libraries;

/// <summary>What C reaches through the macros of mpi.h. A handle is an integer in one family and an address in the other.</summary>
internal sealed record MpiHandles(nint World, nint InfoNull, nint Byte, nint Double, nint Long, nint Sum, nint Min, nint Max, nint InPlace, nint NoStatus);

/// <summary>The MPI libraries that have one binary interface. All else is the same for both families.</summary>
/// <param name="Word">Its name in <see cref="Variable"/>, and in the names of Debian's files.</param>
/// <param name="Mark">A symbol that only this family has.</param>
internal sealed record MpiFamily(string Name, string Word, string Package, string[] Files, string Mark, Func<SharedLibrary, MpiHandles> HandlesIn)
{
    public const string Variable = "HPCDG_MPI";

    /// <summary>MPICH, and Intel MPI, MVAPICH and Cray MPICH under their own names.</summary>
    public static MpiFamily Mpich { get; } = new(
        "MPICH", "mpich", "mpich", ["libmpi.so.12", "libmpich.so.12", "libmpi.so.0", "libmpi_gnu*.so.12", "libmpi_*.so.12"], "MPIR_Dup_fn",
        _ => new(MPI_COMM_WORLD, MPI_INFO_NULL, MPI_BYTE, MPI_DOUBLE, MPI_LONG_LONG, MPI_SUM, MPI_MIN, MPI_MAX, InPlace: -1, NoStatus: 1));

    public static MpiFamily OpenMpi { get; } = new("Open MPI", "openmpi", "openmpi-bin", ["libmpi.so.40"], "ompi_mpi_comm_world", library =>
    {
        return new(Of("comm_world"), Of("info_null"), Of("byte"), Of("double"), Of("int64_t"), Of("op_sum"), Of("op_min"), Of("op_max"), 1, 0);

        nint Of(string name) => library.Export($"ompi_mpi_{name}");
    });

    public static MpiFamily[] All { get; } = [Mpich, OpenMpi];

    /// <summary>The family that the user asks for, if any.</summary>
    public static MpiFamily? Forced => Site.Variable(Variable) is not { } word ? null
        : All.FirstOrDefault(family => family.Word.Equals(word, StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException($"{Variable} is '{word}'. Set it to openmpi, or to mpich for MPICH, Intel MPI, MVAPICH and Cray MPICH.");

    public static MpiFamily? Of(SharedLibrary library) => All.FirstOrDefault(family => library.Has(family.Mark));
}
