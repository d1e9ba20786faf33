namespace HpcDg.Parallel.Libraries;

/// <summary>Finds the HDF5 that goes with an MPI.</summary>
internal static unsafe class Hdf5Library
{
    public const string Variable = "HPCDG_HDF5_LIBRARY";

    /// <summary>Of versions 1.14, 1.12, 1.10 and 2, and of whichever is installed for linking.</summary>
    static readonly string[] Endings = [".so.310", ".so.200", ".so.103", ".so.320", ".so"];

    /// <summary>The first that can be told to write the format of 1.8.</summary>
    static readonly Version Oldest = new(1, 10, 2);

    /// <param name="mpi">The library that it must be linked to. One rank has none, and takes any HDF5.</param>
    public static SharedLibrary Find(MpiLibrary? mpi)
    {
        MpiFamily[] families = (mpi?.Family ?? MpiFamily.Forced) is { } one ? [one] : MpiFamily.All;
        string[] stems = [.. families.Select(family => $"libhdf5_{family.Word}"), "libhdf5_parallel*", "libhdf5"];

        // A serial one loads a tenth of a second sooner. Several ranks try it only to say why it will not do.
        stems = mpi is null ? ["libhdf5_serial", .. stems] : [.. stems, "libhdf5_serial"];
        bool isSystems = mpi?.Library.Folder.StartsWith("/usr/lib", StringComparison.Ordinal) ?? true;
        var search = new LibrarySearch(
            mpi is null ? "HDF5" : $"a parallel HDF5 built for {mpi.Library.File}", Variable,
            [.. stems.SelectMany(stem => Endings.Select(ending => stem + ending))], isSystems ? $"libhdf5-{families[0].Word}-dev" : null)
        {
            Beside = mpi is null ? [] : [mpi.Library.Folder],
        };

        // Locking fails on some cluster file systems, and this is the one way to turn it off that every version has.
        SharedLibrary.SetDefault("HDF5_USE_FILE_LOCKING", "FALSE");
        return search.Find(library => ObjectionTo(library, mpi));
    }

    public static Version VersionOf(SharedLibrary library)
    {
        int major, minor, release;
        // Any other call would first set an exit handler, which crashes on a file whose closing failed.
        _ = ((delegate* unmanaged<int>)library.Export("H5dont_atexit"))();
        _ = ((delegate* unmanaged<int*, int*, int*, int>)library.Export("H5get_libversion"))(&major, &minor, &release);
        return new(major, minor, release);
    }

    public static bool IsParallel(SharedLibrary library) => library.Has("H5Pset_fapl_mpio");

    static string? ObjectionTo(SharedLibrary library, MpiLibrary? mpi) => mpi switch
    {
        _ when !library.Has("H5get_libversion") => "it is not HDF5",
        not null when !IsParallel(library) => "it is a serial HDF5, with which several ranks cannot write",
        not null when library.Export("MPI_Init") != mpi.Library.Export("MPI_Init") =>
            $"it was built for {library.SupplierOf("MPI_Init") ?? "another MPI"}, which is not the MPI of these ranks",
        _ when VersionOf(library) is var version && version < Oldest => $"it is HDF5 {version}, and the oldest that will do is {Oldest}",
        _ => null,
    };
}
